// Contact sheets of glyphs, frames and screens.
#pragma once

#include <string>
#include <vector>

#include "assets/sprite.h"

namespace edipc {

struct SheetCell {
  std::string caption;
  Picture picture;
};

/// Pictures in a grid, each under its caption, which is drawn in `caption_font`.
Picture make_sheet(const std::vector<SheetCell>& cells, int columns, const Sprite& caption_font);

/// Every glyph or frame under its number.
Picture overview_sheet(const Sprite& sprite, const Sprite& caption_font);

}  // namespace edipc
