// Describes an asset in a line.
#pragma once

#include <string>

#include "backends/program.h"

namespace edipc {

/// "180x180, 16 bits, 181 frames"; empty for what is no asset. Throws an InputError that names
/// the address of a damaged one.
std::string summarise_asset(const Device& device, const Object& object);

}  // namespace edipc
