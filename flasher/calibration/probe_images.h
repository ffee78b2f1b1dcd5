// The images with which a display is probed: see probe.h.
//
// Each object gives a *signal*, a small number. A macro sends kMark and then the signal. A picture,
// button, animation or string draws a white line of one dot more than the signal.
#pragma once

#include "backends/images/upload.h"

namespace edipc::probe_images {

inline constexpr std::uint8_t kMark = 0xD1;
/// All signals are below this.
inline constexpr int kSignals = 16;
/// The one in which a string is a line.
inline constexpr int kFont = 1;

/// Every directory that is not proved answers to all kinds, and its number is the signal. Read as
/// macros, its other entries are empty. The image keeps the RS-485 `address`, if there is one.
Upload locator(const Device& device, std::optional<int> address);
/// The number under which the locator has this kind.
int locator_of(ObjectKind kind);

struct Sample {
  ObjectId id;
  int signal = 0;
  /// What it stands for, as in "a later entry of their table".
  std::string_view role;
};
/// Between them, they lie wherever a real build may put one of this kind.
std::vector<Sample> samples_of(const Device& device, ObjectKind kind);
Upload sampler(const Device& device, const Layout& layout, const std::vector<ObjectKind>& kinds,
               std::optional<int> address);

}  // namespace edipc::probe_images
