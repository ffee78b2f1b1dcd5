// Stores the TextFonts, with as many spares as the flash has room for.
#pragma once

#include "compiler/texts/font_cells.h"

namespace edipc {

/// Gives each font its bytes, and a page a font of its own where page 0's will not do. Gives what
/// each slot then holds.
std::map<ObjectId, GlyphTable> store_fonts(const std::vector<const FontCells*>& fonts,
                                           const Repertoire& repertoire, Definitions& definitions,
                                           Reporter& report);

}  // namespace edipc
