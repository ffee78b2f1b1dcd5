// What the checks share in wording their warnings.
#pragma once

#include <fmt/core.h>

#include <tuple>

#include "backends/object.h"
#include "compiler/sources/source_file.h"

namespace edipc {

struct Complaint {
  std::string cause;
  std::string remedy{};
};

/// Tells lines apart, and the uses of a template's line.
using LineKey = std::tuple<const SourceFile*, int, const Expansion*>;

inline LineKey line_key(const Place& place) { return {place.file, place.line, place.expansion}; }

/// "panel.kmc:12". For a template's line, that is where the outermost template is used.
inline std::string name_line(const Place& place) {
  const Place* outermost = &place;
  for (const Place* at = &place; at->expansion != nullptr; at = &at->outer()) {
    if (!at->expansion->counter) outermost = &at->outer();
  }
  const SourceLocation where = outermost->location();
  return fmt::format("{}:{}", where.file, where.line);
}

inline std::string on_page(Page page, const std::string& message) {
  return page == Page{} ? message : fmt::format("on page {}, {}", number_of(page), message);
}

}  // namespace edipc
