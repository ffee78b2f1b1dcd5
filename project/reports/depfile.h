// Writes a build's inputs for Make and Ninja.
#pragma once

#include "support/files.h"

namespace edipc {

/// A rule for Make and Ninja. Throws InputError for a name that they cannot take.
std::string depfile_text(const Path& target, const std::vector<Path>& inputs);

}  // namespace edipc
