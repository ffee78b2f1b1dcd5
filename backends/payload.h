// What a project hands to the flasher.
#pragma once

#include "backends/images/upload.h"

namespace edipc {

/// What a unit is to hold.
struct Payload {
  Upload upload{};
  /// Only a source can be linked again, for a display with other directory numbers.
  std::optional<Program> program{};
  Layout layout{};
  std::optional<FlashImage> base{};
  /// Of all the files that it was made from.
  std::string inputs_sha256{};
};

/// A unit's own number.
struct Serial {
  std::string text{};
  /// Nothing for one that was scanned.
  std::optional<int> count{};

  static Serial counted(int number) { return {std::to_string(number), number}; }
};

}  // namespace edipc
