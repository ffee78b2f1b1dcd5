// What a display sends to its host.
#pragma once

#include <string>
#include <vector>

#include "backends/devices/device.h"

namespace edipc {

struct Reply {
  static constexpr char kHardcopy = 'U';
  /// Bytes of a `#SB`, or anything else that has no known form.
  static constexpr char kBare = 0;

  /// The letter after ESC.
  char kind = kBare;
  /// Without the count. A hardcopy's is a picture that read_hardcopy takes.
  Bytes data{};
};

/// `device` may be null while the model is unknown.
std::vector<Reply> parse_replies(const Device* device, ByteView bytes);

/// "key 5", "bargraph 1 = 75".
std::string describe(const Device& device, const Reply& reply);

Picture read_hardcopy(const Device& device, const Reply& reply);

}  // namespace edipc
