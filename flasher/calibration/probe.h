// Finds out where a display looks for each kind of object. Everything throws LinkError.
//
// A TFT finds each kind through a numbered *directory*. Two images are written. The *locator* fills
// every directory that is not proved, and its objects tell which one the display took them from.
// The *sampler* is then linked like any project, with those numbers. A kind is *confirmed* if all
// its samples come back, and only *located* if some do not.
#pragma once

#include "backends/images/calibration.h"
#include "flasher/programmer.h"

namespace edipc {

struct ProbeResult {
  /// Only a confirmed kind has a directory here.
  Findings findings{};
  std::map<ObjectKind, int> located{};
};

/// Overwrites the flash of a TFT that the programmer has met.
ProbeResult probe_directories(Programmer& programmer);
/// Replaces the probe with an image that has no numbered object.
void clear_probe(Programmer& programmer);

/// Moves each kind that is not confirmed into its directory of `guesses`, where no confirmed kind
/// has that.
void prefer_directories(Layout& layout, const std::map<ObjectKind, int>& guesses);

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
