#include "simulator/actions/text.h"

#include "assets/formats/blh_blv.h"
#include "simulator/drawing/inks.h"
#include "simulator/drawing/lettering.h"

namespace edipc::sim {
namespace {

Align alignment_of(Op op) {
  if (op == Op::kTextCentre) return Align::kCentre;
  return op == Op::kTextRight ? Align::kRight : Align::kLeft;
}

void define_glyph(Machine& m, const Command& c) {
  const ToolSettings& look = m.ram.settings[Tool::kText];
  const SpritePointer current = font_of(m, look);
  if (!current || c[0] < 1 || c[0] > 8) return;
  Sprite font = *current;
  font.frames.insert(font.frames.begin(), std::exchange(font.first, 0), Frame());
  ByteReader bands(c.tail);
  font.frames[c[0]] = read_bands(bands, font.extent());
  m.ram.user_fonts[look[Role::kFont]] = std::move(font);
}

}  // namespace

std::size_t glyph_bytes(Machine& m) {
  const SpritePointer font = font_of(m, m.ram.settings[Tool::kText]);
  return font ? row_bytes(font->extent().height, 1) * font->extent().width : 0;
}

bool run_text(Machine& m, const Command& c) {
  const Op op = c.spec->op;
  if (op == Op::kDefineGlyph) define_glyph(m, c);
  if (op < Op::kTextLeft || op > Op::kCharacter) return op == Op::kDefineGlyph;
  const ToolSettings& look = m.ram.settings[Tool::kText];
  if (op == Op::kTextInArea) m.ram.canvas.paint(*c.area(), brush_of(m, look).background);
  const SpritePointer font = font_of(m, look);
  if (!font) return true;
  const Bytes text =
      op == Op::kCharacter ? Bytes{static_cast<std::uint8_t>(c[2])} : m.expand(c.tail);
  if (op == Op::kTextInArea) {
    draw_text_in(m, *c.area(), c.get(Role::kType), text, {*font, look});
  } else {
    draw_text(m, m.ram.canvas, {text, *c.point(), alignment_of(op)}, {*font, look});
  }
  return true;
}

}  // namespace edipc::sim
