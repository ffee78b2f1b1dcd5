// Measures fonts and texts, for the functions of the language.
#pragma once

#include "compiler/definitions/definition.h"

namespace edipc {

/// A TextFont's height depends on texts that may follow, so this is what the last pass over the
/// source found, or else the typeface's own line. The font remembers what was assumed.
Reach assume_reach(const Definition& font, const TextCodes* last_pass);

/// The size of a text, given in parts that are shaped each by itself.
Size measure_in_text_font(const Definition& font, const std::vector<TypedText>& parts,
                          const TextStyle& style, const std::optional<Reach>& reach);

/// The row just below the feet of a font's capitals or digits.
int guess_baseline(const Sprite& font);

}  // namespace edipc
