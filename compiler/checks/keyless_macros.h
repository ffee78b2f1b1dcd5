// Warns of a touch macro whose name is probably misspelt.
#pragma once

#include "compiler/definitions/definitions.h"
#include "compiler/values/scope.h"

namespace edipc {

/// With AutoNumber, a header gives any new name a number, so a slip makes a macro that no key runs.
/// `key_codes` are those of all keys in the project.
void check_keyless_macros(const Definitions& definitions, const Scope& scope,
                          std::set<int> key_codes, Reporter& report);

}  // namespace edipc
