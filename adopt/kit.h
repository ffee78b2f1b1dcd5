// Two small projects that show a learner all that it can learn of a display.
#pragma once

#include <map>

#include "backends/devices/device.h"
#include "support/files.h"

namespace edipc::adopt {

inline constexpr std::array<std::string_view, 2> kKitSources = {"kit1.kmc", "kit2.kmc"};

/// The sources use only the vendor's documented syntax, with BMP and FXT files. The device has
/// flash.
std::map<Path, Bytes> kit_files(const Device& device);

}  // namespace edipc::adopt
