// Measures fonts and texts, for the functions of the language and for wrapping.
#pragma once

#include "compiler/definitions/definition.h"

namespace edipc {

/// A TextFont's height depends on texts that may follow, so this is what the last pass over the
/// source found, or else the typeface's own line. The font remembers what was assumed.
Reach assume_reach(const Definition& font, const TextCodes* last_pass);

/// Null for a cluster that the font lacks.
using ImageFinder = std::function<const GlyphImage*(const Cluster&)>;

/// The cells of a TextFont that is not laid out yet.
struct FutureCells {
  ImageFinder image_of;
  /// Of a monospaced font.
  int least_width;
  int height;
};

Size measure_shaped(const ShapedText& text, const FutureCells& cells, const TextStyle& style);

/// The width that the cells of a monospaced font get once it holds the widest letters.
int widest_cell(const ImageFinder& image_of);

struct MeasuredText {
  /// Each is shaped by itself.
  std::vector<TypedText> parts;
  TextStyle style;
  std::string language;
};

/// Without a `reach`, only the width counts.
Size measure_in_text_font(const Definition& font, const MeasuredText& text,
                          const std::optional<Reach>& reach);

/// The row just below the feet of a font's capitals or digits.
int guess_baseline(const Sprite& font);

}  // namespace edipc
