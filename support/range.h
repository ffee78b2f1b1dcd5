// A range of numbers, with both its ends.
#pragma once

namespace edipc {

struct Range {
  int min = 0;
  int max = 255;
  [[nodiscard]] constexpr bool contains(int value) const { return value >= min && value <= max; }
  bool operator==(const Range&) const = default;
};

}  // namespace edipc
