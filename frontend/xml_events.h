// Walks through an XML document.
#pragma once

#include <functional>
#include <string_view>

namespace edipc {

/// Its names have no namespace prefix.
struct XmlElement {
  std::string_view name;
  /// Names and values in turn, ended by null.
  const char** attributes;

  /// Empty if it has no such attribute.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

/// Each may throw.
struct XmlEvents {
  std::function<void(const XmlElement&)> start{};
  std::function<void(std::string_view name)> end{};
  std::function<void(std::string_view text)> text{};
};

/// Throws InputError. A document type is refused, so no entity can blow the text up.
void read_xml(std::string_view document, const XmlEvents& events);

}  // namespace edipc
