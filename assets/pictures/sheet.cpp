#include "assets/pictures/sheet.h"

#include <algorithm>

#include "assets/fonts/text_layout.h"

namespace edipc {
namespace {

constexpr int kGap = 6;
constexpr Rgba kPaper{226, 230, 236};
constexpr Rgba kCaptionColour{70, 80, 100};

void paste(Picture& sheet, Point place, const Picture& picture) {
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x) {
      const Rgba colour = picture.at(x, y);
      if (colour.a != 0) sheet.pixels[(place.y + y) * sheet.size.width + place.x + x] = colour;
    }
  }
}

TextLayout lay_out_caption(const SheetCell& cell, const Sprite& font) {
  return lay_out_text(as_bytes(cell.caption), font, {.markup = Markup::kNone});
}

}  // namespace

Picture make_sheet(const std::vector<SheetCell>& cells, int columns, const Sprite& caption_font) {
  const int caption_height = caption_font.extent().height + 2;
  Size pitch;
  for (const SheetCell& cell : cells) {
    const int width =
        std::max(cell.picture.size.width, lay_out_caption(cell, caption_font).size.width);
    pitch = {std::max(pitch.width, width + kGap),
             std::max(pitch.height, caption_height + cell.picture.size.height + kGap)};
  }
  const int count = static_cast<int>(cells.size());
  columns = std::clamp(count, 1, columns);
  const int rows = (count + columns - 1) / columns;
  Picture sheet = Picture::filled(
      checked_size(columns * pitch.width + kGap, rows * pitch.height + kGap), kPaper);
  for (int i = 0; i < count; ++i) {
    const Point corner{kGap + i % columns * pitch.width, kGap + i / columns * pitch.height};
    for (const PlacedGlyph& glyph : lay_out_caption(cells[i], caption_font).glyphs) {
      Picture letter = to_picture(caption_font, *caption_font.find(glyph.code));
      letter.palette = {kClear, kCaptionColour};
      paste(sheet, {corner.x + glyph.cell.left, corner.y}, letter);
    }
    paste(sheet, {corner.x, corner.y + caption_height}, cells[i].picture);
  }
  return sheet;
}

Picture overview_sheet(const Sprite& sprite, const Sprite& caption_font) {
  constexpr int kComfortableWidth = 1600;
  std::vector<SheetCell> cells;
  for (int number = sprite.first; number <= sprite.last(); ++number) {
    if (const Frame* frame = sprite.find(number)) {
      cells.push_back({std::to_string(number), to_picture(sprite, *frame)});
    }
  }
  const int columns = std::clamp(kComfortableWidth / (sprite.extent().width + kGap), 1, 16);
  return make_sheet(cells, columns, caption_font);
}

}  // namespace edipc
