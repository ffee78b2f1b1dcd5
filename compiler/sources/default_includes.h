// Our replacements for the include files of the vendor's installation.
#pragma once

#include "backends/devices/device.h"

namespace edipc {

inline constexpr std::string_view kDefaultConstants = "default_constant.kmi";

/// The text of one of the device's `default_includes`.
std::string default_include_text(const Device& device, std::string_view name);
/// The artwork of an asset that a replacement defines.
AssetFile stand_in_file(const Device& device, ObjectId id);

}  // namespace edipc
