// Fills a project's TextFonts with the characters that its texts show.
//
// A display draws a text by setting one glyph beside the next, each chosen by a byte, its *code*.
// A *typed text* has the characters that the source gave. Shaping turns it into *clusters* in the
// order of drawing: a letter with its marks, or a whole word where letters shape each other. A
// *run* is the clusters between two pieces of markup. A *piece* is what is drawn as one picture:
// one cluster, or several of a run if their page has too few codes, which is called *packing*. A
// piece wider than 255 dots is cut into *slices*, and each slice is a *glyph* with a code.
//
// A *slot* is a TextFont on one page. A *demand* is a text with the slots that *need* it, found by
// following the macros. That finding decides only a font's height, and what is an error. It cannot
// make a glyph wrong: a code has one meaning in all slots of a page, and each slot also gets the
// rest of its page's glyphs, as *spares*, since a host may show any text in any font. Only where
// even packing leaves a page too few codes do its fonts give one code different meanings.
//
// The steps: text_uses, text_demands, piece_plan, repertoire (the codes), font_cells. Before them,
// wrapping and added_strings may change the typed texts. host_texts serves what a host sends.
#pragma once

#include "backends/program.h"
#include "compiler/definitions/definitions.h"

namespace edipc {

bool has_text_fonts(const Definitions& definitions);

/// Draws the fonts, adds one for each page that needs its own, and writes their codes into the
/// macros and strings. Glyphs keep the codes that they have in `base`, which may be null.
TextCodes settle_text_fonts(Definitions& definitions, const Program* base, Reporter& report);

}  // namespace edipc
