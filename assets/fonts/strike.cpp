#include "assets/fonts/strike.h"

#include <algorithm>

#include "assets/pictures/linear_light.h"

namespace edipc {
namespace {

bool is_faint_column(const Frame& ink, int x) {
  for (int y = 0; y < ink.size.height; ++y) {
    if (ink.at(x, y) > kFullShade / 4) return false;
  }
  return true;
}

}  // namespace

void trim_overhang(GlyphImage& glyph, const std::optional<Smoothing>& smoothing, Joins joins) {
  Frame& ink = glyph.ink;
  if (ink.size.width < 3 || glyph.advance == 0) return;
  const auto is_faint = [&](int x) { return smoothing && is_faint_column(ink, x); };
  Rect kept = Rect::at({}, ink.size);
  if (ink.offset.x < 0 && (joins.left || is_faint(0))) ++kept.left;
  if (ink.offset.x + ink.size.width > glyph.advance && (joins.right || is_faint(kept.right)))
    --kept.right;
  if (kept.size() == ink.size) return;
  const Point offset{ink.offset.x + kept.left, ink.offset.y};
  ink = ink.cropped(kept);
  ink.offset = offset;
}

int own_width(const GlyphImage& glyph) {
  return std::max({glyph.advance, glyph.ink.size.width, 1});
}

// A monospaced face may have glyphs of double width too, which do not count.
int common_width(const std::vector<const GlyphImage*>& glyphs) {
  int narrowest = INT32_MAX;
  for (const GlyphImage* glyph : glyphs) {
    if (glyph->advance > 0) narrowest = std::min(narrowest, glyph->advance);
  }
  int width = 0;
  for (const GlyphImage* glyph : glyphs) {
    if (glyph->advance / 2 < narrowest) width = std::max(width, own_width(*glyph));
  }
  return width;
}

Frame to_cell(const GlyphImage& glyph, Size size, int above) {
  const Frame& ink = glyph.ink;
  Frame cell = Frame::filled(checked_size(size.width, size.height), 0);
  const int rows = std::min(ink.size.height, size.height);
  const int left = std::clamp(ink.offset.x, 0, size.width - ink.size.width);
  const int top = std::clamp(ink.offset.y + above, 0, size.height - rows);
  for (int y = 0; y < rows; ++y) std::ranges::copy(ink.row(y), &cell.at(left, top + y));
  return cell;
}

Sprite to_font(std::map<int, Frame> cells, const std::optional<Smoothing>& smoothing) {
  Sprite font{.first = cells.begin()->first};
  font.frames.resize(cells.rbegin()->first - font.first + 1);
  for (auto& [code, cell] : cells) font.frames[code - font.first] = std::move(cell);
  if (!smoothing) return font;
  font.depth = 4;
  font.transparent = 0;
  for (int shade = 0; shade <= kFullShade; ++shade) {
    font.palette.push_back(to_rgb565(
        blend_in_linear_light(smoothing->text, smoothing->background, shade, kFullShade)));
  }
  return font;
}

Sprite to_font(const Strike& strike, const std::optional<Smoothing>& smoothing) {
  std::vector<const GlyphImage*> glyphs;
  glyphs.reserve(strike.glyphs.size());
  for (const auto& [code, glyph] : strike.glyphs) glyphs.push_back(&glyph);
  const int least_width = strike.monospaced ? common_width(glyphs) : 0;
  std::map<int, Frame> cells;
  std::size_t pixels = 0;
  for (const auto& [code, glyph] : strike.glyphs) {
    const Size size{std::max(least_width, own_width(glyph)), strike.height()};
    pixels += area(size);
    check_totals(1, pixels);
    cells[code] = to_cell(glyph, size, -strike.top);
  }
  return to_font(std::move(cells), smoothing);
}

}  // namespace edipc
