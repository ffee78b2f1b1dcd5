#pragma once

#include "compiler/build_state.h"

namespace edipc {

/// Fits a command's values to its signature. `stored` says that it goes into the display's flash.
/// Throws SourceError.
Command compile_command(BuildState& build, const Statement& statement, bool stored);

/// "only the eDIP320-8 has it", for a remedy.
std::string who_has(const std::function<bool(const Device&)>& test);

}  // namespace edipc
