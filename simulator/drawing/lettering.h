// Draws text.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

struct TextPen {
  const Sprite& font;
  ToolSettings look;
};

struct PlacedText {
  ByteView bytes;
  /// The top of its left edge, middle or right edge.
  Point anchor;
  Align align = Align::kLeft;
};

/// Gives the area covered.
Rect draw_text(Machine& m, Canvas& canvas, const PlacedText& text, const TextPen& pen);
/// `position` is 1 for top left to 9 for bottom right.
void draw_text_in(Machine& m, const Rect& area, int position, ByteView text, const TextPen& pen);
/// Places a label on its key, as observed.
void draw_label_in(Machine& m, const Rect& key, Align align, ByteView text, const TextPen& pen);
SpritePointer font_of(Machine& m, const ToolSettings& look);

}  // namespace edipc::sim
