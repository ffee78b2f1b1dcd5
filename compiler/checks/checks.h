// Warnings about a whole project.
//
// A host may call any macro after any command, so a check *walks* each macro from its start with
// nothing known, follows its calls, and learns the settings as it meets them. It speaks only where
// a thing is wrong whatever came before. The checks need every asset to be converted.
#pragma once

#include "compiler/definitions/definitions.h"
#include "compiler/fields/fields.h"

namespace edipc {

/// What shows in one command alone: undefined objects, and commands newer than `firmware`.
void check_references(const Definitions& definitions, std::optional<Firmware> firmware,
                      Reporter& report);
/// The same for one command, such as a host's.
void check_references(const Definitions& definitions, const PlacedCommand& placed,
                      std::optional<Firmware> firmware, Reporter& report);
/// What shows only by following calls, on each page: text, keys, coordinates and call depth.
void check_flow(const Definitions& definitions, const FieldList& fields, Reporter& report);

/// Characters that the font in use would show as others, in the wrong order or not at all.
void check_characters(const Definitions& definitions, Reporter& report);

}  // namespace edipc
