// Fills a project's TextFonts with the characters that its texts show.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

bool has_text_fonts(const Definitions& definitions);

/// Draws the fonts, adds one for each page that needs its own, and writes their codes into the
/// macros and strings.
TextCodes settle_text_fonts(Definitions& definitions, Reporter& report);

}  // namespace edipc
