// A C function for each row of a display's command table.
#pragma once

#include <string>

#include "backends/devices/device.h"

namespace edipc {

/// "edip_ZL"; "edip_A_plus" for #A+.
std::string function_name_of(const CommandSpec& spec);

/// The body of edip_commands.h.
std::string write_command_functions(const Device& device);

}  // namespace edipc
