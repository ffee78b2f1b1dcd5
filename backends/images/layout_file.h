// The file that overrides assumed directory numbers. See docs/formats.md.
#pragma once

#include <string>

#include "backends/devices/device.h"

namespace edipc {

/// A build looks for this beside its source.
inline constexpr std::string_view kLayoutFileName = "edipc-layout.json";

/// The device's layout with the file's numbers. Errors name the file.
Layout load_layout(const Path& path, const Device& device);

Layout parse_layout(ByteView content, const Device& device);
std::string format_layout(const Layout& layout);

}  // namespace edipc
