// Puts drawn glyphs into the cells of a display font.
#pragma once

#include "assets/fonts/typeface.h"

namespace edipc {

/// Glyphs at one em by their codes, and the rows that they take, counted from the baseline.
struct Strike {
  int em = 0;
  std::map<int, GlyphImage> glyphs{};
  int top = 0;
  int bottom = 0;

  [[nodiscard]] int height() const { return bottom - top; }
};

/// Cuts off the columns outside the glyph's advance that are too faint to be worth a wider cell.
/// With `joins`, the next letter covers one column on that side.
void trim_overhang(GlyphImage& glyph, bool smooth, bool joins_left = false,
                   bool joins_right = false);

/// With `smoothing` the glyphs hold shades, and the font gets their colours.
Sprite to_font(const Strike& strike, bool monospaced, const std::optional<Smoothing>& smoothing);

}  // namespace edipc
