// The form of a row in a command table.
#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

#include "backends/devices/meaning.h"
#include "backends/object.h"
#include "support/range.h"

namespace edipc {

enum class ParameterType : std::uint8_t {
  kByte,
  kWord,
  kX,
  kY,
  // The types from here on take all remaining values.
  /// Ended by a NUL.
  kText,
  /// A count, then so many bytes.
  kData,
  /// A count, then so many coordinates.
  kXs,
  kYs,
  /// Terminal text, up to the next command.
  kChars,
  kImage,
  kGlyph,
};

/// Whose range a parameter has: its own, or one that each device states once.
enum class Domain : std::uint8_t {
  kOwn,
  kColour,
  kFont,
  kPattern,
  kBorder,
  kZoom,
  kAngle,
  kBar,
  kProcess,
};

struct Parameter {
  const char* name = "";
  ParameterType type = ParameterType::kByte;
  Role role = Role::kNone;
  Domain domain = Domain::kOwn;
  /// The kind of stored object that the value is the number of.
  std::optional<ObjectKind> refers_to{};
  Range range{};
  /// Values outside the range that have a meaning too; 0 is none.
  std::array<std::uint8_t, 3> extras{};

  [[nodiscard]] constexpr Parameter or_one_of(std::array<std::uint8_t, 3> values) const {
    Parameter copy = *this;
    copy.extras = values;
    return copy;
  }

  [[nodiscard]] constexpr bool takes_rest() const { return type >= ParameterType::kText; }
  [[nodiscard]] constexpr Parameter as(Role new_role, const char* new_name = nullptr) const {
    Parameter copy = *this;
    copy.role = new_role;
    if (new_name != nullptr) copy.name = new_name;
    return copy;
  }
};

class Parameters {
 public:
  constexpr Parameters() = default;
  constexpr Parameters(std::initializer_list<Parameter> list) : size_(list.size()) {
    std::copy(list.begin(), list.end(), items_.begin());
  }

  [[nodiscard]] constexpr const Parameter* begin() const { return items_.data(); }
  [[nodiscard]] constexpr const Parameter* end() const { return items_.data() + size_; }
  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  constexpr const Parameter& operator[](std::size_t i) const { return items_[i]; }

 private:
  std::array<Parameter, 10> items_{};
  std::size_t size_ = 0;
};

/// One row of a device's table.
struct CommandSpec {
  std::string_view letters;
  Op op;
  Parameters parameters;
  std::string_view summary;
  Tool tool = Tool::kGeneral;

  /// The parameter that takes all remaining values, if there is one.
  [[nodiscard]] constexpr const Parameter* rest() const {
    return parameters.size() > 0 && (parameters.end() - 1)->takes_rest() ? parameters.end() - 1
                                                                         : nullptr;
  }
  [[nodiscard]] constexpr std::size_t fixed_count() const {
    return parameters.size() - (rest() != nullptr ? 1 : 0);
  }
};

/// "#ZL x, y, text".
std::string signature_of(const CommandSpec& spec);

}  // namespace edipc
