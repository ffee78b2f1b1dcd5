// The file that overrides assumed directory numbers. See docs/formats.md.
#pragma once

#include <string>

#include "backends/devices/device.h"
#include "backends/images/calibration.h"

namespace edipc {

/// A build looks for this beside its source.
inline constexpr std::string_view kLayoutFileName = "edipc-layout.json";

/// The device's layout with the file's numbers. Errors name the file.
Layout load_layout(const Path& path, const Device& device);

Layout parse_layout(ByteView content, const Device& device);
std::string format_layout(const Layout& layout);

struct UpdatedLayout {
  Layout layout;
  /// False if nothing was confirmed, or if the file holds evidence and the findings are none.
  bool worth_writing = false;
};
/// The layout that the findings give, with what the file at `path` has confirmed earlier, which
/// goes into `findings` too.
UpdatedLayout update_layout(const Path& path, const Device& device, Findings& findings,
                            const Witness& witness);

}  // namespace edipc
