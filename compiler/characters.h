#pragma once

#include "compiler/build_state.h"

namespace edipc {

/// Gives each character its code-table entry, else its Windows-1252 byte, else its code in the
/// project's WinFonts. Throws SourceError.
void append_character_codes(BuildState& build, std::string_view text, const Place& place,
                            Values& out);

/// Carries out `'äö' = $84,$94`.
void assign_character_codes(BuildState& build, const Statement& statement);

}  // namespace edipc
