// Carries out `Wrap`.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

/// Puts line breaks into the texts of the commands that wrap. Where such a command calls for stored
/// strings, it gets a string of its own with each page's lines, and the others stay as they are.
void wrap_texts(Definitions& definitions, Reporter& report);

}  // namespace edipc
