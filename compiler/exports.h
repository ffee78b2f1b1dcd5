#pragma once

#include "compiler/build_state.h"

namespace edipc {

/// Adds the files and the log that the export directives ask for to the build's result.
/// Their names are bare, and hold nothing that could lead out of a folder.
void make_exports(BuildState& build);

}  // namespace edipc
