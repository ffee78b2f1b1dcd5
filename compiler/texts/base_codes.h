// Finds the codes that the glyphs had in the `--base` file.
#pragma once

#include "backends/program.h"
#include "compiler/texts/font_cells.h"

namespace edipc {

/// An image does not say what its glyphs stand for, so each is known by its dots, in whichever
/// font of its page has kept its look.
EarlierCodes codes_in_base(const Program& base, const Repertoire& repertoire,
                           const std::vector<const FontCells*>& fonts);

}  // namespace edipc
