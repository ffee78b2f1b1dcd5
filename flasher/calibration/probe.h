// Finds out where a display looks for each kind of object. Everything throws LinkError.
#pragma once

#include "backends/images/calibration.h"
#include "flasher/queries.h"

namespace edipc {

/// Overwrites a TFT's flash with the probe image, and asks each kind where it came from.
Findings probe_directories(Connection& connection);
Witness witness_of(const Identity& identity);
/// The address that only a power-on macro's `#KA` can have given the display, if any.
std::optional<int> software_address(const Connection& connection);

struct HardcopyCheck {
  Bytes raw_reply{};
  bool confirmed = false;
  std::string reason{};
};
/// Draws a known shape in the corner of the screen, and compares its hardcopy with BH7.
HardcopyCheck check_hardcopy_format(Connection& connection, const Device& device);

}  // namespace edipc
