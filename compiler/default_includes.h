#pragma once

#include "compiler/build_state.h"

// Our replacements for the include files of the vendor's installation.
namespace edipc {

/// Reads the replacement for `name`, in whatever folder; false if the device has none such.
bool include_default(BuildState& build, std::string_view name, const Place& from);

/// The artwork of an asset that a replacement defines.
AssetFile stand_in_file(const Device& device, ObjectId id);

}  // namespace edipc
