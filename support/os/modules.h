// Shared modules, which only the build for a Linux distribution has.
#pragma once

#include "support/os/path.h"

namespace edipc::os {

/// The running program's own file.
Path program_file();
/// Loads a module for good, and gives one of its functions. Throws LinkError.
void* load_function(const Path& module, const char* name);

}  // namespace edipc::os
