// Writes a build's inputs for Make and Ninja.
#pragma once

#include <optional>

#include "support/diagnostic.h"
#include "support/files.h"

namespace edipc {

/// A rule for Make and Ninja. Throws InputError for a name that they cannot take.
std::string depfile_text(const Path& target, const std::vector<Path>& inputs);

/// A note if Make has no way to spell `target` in a file that Ninja can read too.
std::optional<Diagnostic> depfile_remark(const Path& target);

}  // namespace edipc
