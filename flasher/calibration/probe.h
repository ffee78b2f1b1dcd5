// Calibration with a display at hand. Both throw LinkError.
#pragma once

#include "backends/images/calibration.h"
#include "flasher/queries.h"

namespace edipc {

/// Overwrites a TFT's flash with the probe image, and asks each kind where it came from.
Findings probe_directories(Connection& connection);

struct HardcopyCheck {
  Bytes raw_reply{};
  bool confirmed = false;
  std::string reason{};
};

/// Draws a known shape in the corner of the screen, and compares its hardcopy with BH7.
HardcopyCheck check_hardcopy_format(Connection& connection, const Device& device);

}  // namespace edipc
