// The file that holds measured directory numbers, and what `edipc adopt` has learnt.
// See docs/formats.md.
#pragma once

#include <string>

#include "backends/devices/device.h"
#include "backends/images/calibration.h"

namespace edipc {

/// A build looks for this beside its source.
inline constexpr std::string_view kLayoutFileName = "edipc-layout.json";

/// The device's layout as the file has it. What was adopted for another display is left out.
/// Errors name the file.
Layout load_layout(const Path& path, const Device& device);

Layout parse_layout(ByteView content, const Device& device);
std::string format_layout(const Layout& layout);

/// The display that a layout file was adopted for; null if it has only directory numbers.
const Device* adopted_device(ByteView content);

struct UpdatedLayout {
  Layout layout;
  /// False if nothing was confirmed, or if the file holds evidence and the findings are none.
  bool worth_writing = false;
};
/// The layout that the findings give, with what the file at `path` has adopted, and what it has
/// confirmed earlier, which goes into `findings` too.
UpdatedLayout update_layout(const Path& path, const Device& device, Findings& findings,
                            const Witness& witness);

}  // namespace edipc
