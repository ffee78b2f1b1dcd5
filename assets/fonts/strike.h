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
  bool monospaced = false;

  [[nodiscard]] int height() const { return bottom - top; }
};

/// The sides on which the next letter covers one column of a glyph.
struct Joins {
  bool left = false;
  bool right = false;
};

/// Cuts off the columns outside the glyph's advance that are covered, or in a smooth font too faint
/// to be worth a wider cell.
void trim_overhang(GlyphImage& glyph, const std::optional<Smoothing>& smoothing, Joins joins = {});

/// The least width of a cell that clips nothing.
int own_width(const GlyphImage& glyph);

/// The width that all these glyphs of a monospaced face get.
int common_width(const std::vector<const GlyphImage*>& glyphs);

/// A cell whose baseline lies `above` rows down. Ink that would stick out moves inside, and what is
/// still too high loses its lowest rows.
Frame to_cell(const GlyphImage& glyph, Size size, int above);

/// With `smoothing` the cells hold shades, and the font gets their colours.
Sprite to_font(std::map<int, Frame> cells, const std::optional<Smoothing>& smoothing);
Sprite to_font(const Strike& strike, const std::optional<Smoothing>& smoothing);

}  // namespace edipc
