#include "assets/fonts/strike.h"

#include <algorithm>

#include "assets/pictures/linear_light.h"

namespace edipc {
namespace {

Frame to_cell(const GlyphImage& glyph, int width, const Strike& strike) {
  Frame cell = Frame::filled(checked_size(width, strike.height()), 0);
  // A cell has no overhang, so ink that would stick out moves inside.
  const int left = std::clamp(glyph.ink.offset.x, 0, width - glyph.ink.size.width);
  for (int y = 0; y < glyph.ink.size.height; ++y) {
    std::ranges::copy(glyph.ink.row(y), &cell.at(left, glyph.ink.offset.y - strike.top + y));
  }
  return cell;
}

int own_width(const GlyphImage& glyph) {
  return std::max({glyph.advance, glyph.ink.size.width, 1});
}

/// A monospaced face may have glyphs of double width too, which do not count.
int common_width(const Strike& strike) {
  int narrowest = INT32_MAX;
  for (const auto& [code, glyph] : strike.glyphs) {
    if (glyph.advance > 0) narrowest = std::min(narrowest, glyph.advance);
  }
  int width = 0;
  for (const auto& [code, glyph] : strike.glyphs) {
    if (glyph.advance / 2 < narrowest) width = std::max(width, own_width(glyph));
  }
  return width;
}

}  // namespace

void trim_overhang(GlyphImage& glyph, bool smooth, bool joins_left, bool joins_right) {
  Frame& ink = glyph.ink;
  const auto faint = [&](int x) {
    for (int y = 0; y < ink.size.height; ++y) {
      if (!smooth || ink.at(x, y) > kFullShade / 4) return false;
    }
    return true;
  };
  if (ink.size.width < 3 || glyph.advance == 0) return;
  Rect kept = Rect::at({}, ink.size);
  if (ink.offset.x < 0 && (joins_left || faint(0))) ++kept.left;
  if (ink.offset.x + ink.size.width > glyph.advance && (joins_right || faint(kept.right)))
    --kept.right;
  const Point offset{ink.offset.x + kept.left, ink.offset.y};
  ink = ink.cropped(kept);
  ink.offset = offset;
}

Sprite to_font(const Strike& strike, bool monospaced, const std::optional<Smoothing>& smoothing) {
  const int least_width = monospaced ? common_width(strike) : 0;
  Sprite font{.first = strike.glyphs.begin()->first};
  font.frames.resize(strike.glyphs.rbegin()->first - font.first + 1);
  std::size_t pixels = 0;
  for (const auto& [code, glyph] : strike.glyphs) {
    const int width = std::max(least_width, own_width(glyph));
    check_totals(1, pixels += area({width, strike.height()}));
    font.frames[code - font.first] = to_cell(glyph, width, strike);
  }
  if (!smoothing) return font;
  font.depth = 4;
  font.transparent = 0;
  for (int shade = 0; shade <= kFullShade; ++shade) {
    font.palette.push_back(to_rgb565(
        blend_in_linear_light(smoothing->text, smoothing->background, shade, kFullShade)));
  }
  return font;
}

}  // namespace edipc
