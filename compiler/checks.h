#pragma once

#include "compiler/build_state.h"

// Warnings about a whole project. A host may call any macro after any command, so they fire only
// where a thing is wrong whatever came before. They need every asset to be converted.
namespace edipc {

/// What shows in one command alone: undefined objects and the firmware.
void check_references(BuildState& build);

/// What shows only by following calls, on each page: text, keys, coordinates and call depth.
void check_flow(BuildState& build);

}  // namespace edipc
