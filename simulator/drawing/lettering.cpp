#include "simulator/drawing/lettering.h"

#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

/// The KIT320F's escapes: V and H choose the colour that the others then change.
void apply_escapes(std::string_view escapes, ToolSettings& look, Role& target) {
  for (const char escape : escapes) {
    const auto colour = static_cast<int>(std::string_view("0123456789ABCDEF").find(escape));
    const auto attribute = static_cast<int>(std::string_view("LSIO").find(escape));
    if (escape == 'V' || escape == 'H')
      target = escape == 'V' ? Role::kForeground : Role::kBackground;
    if (escape == 'T') look.set(target, 64);
    if (colour >= 0) look.set(target, (look[target] & 48) | colour);
    if (attribute >= 0) look.set(target, (look[target] & ~48) | attribute << 4);
  }
}

ToolSettings blinking(ToolSettings look, char mark) {
  if (mark == 0) return look;
  look.set(Role::kBlink, mark == '~' ? 1 : mark == '@' ? 2 : 3);
  for (const Role role : {Role::kForeground, Role::kBackground}) {
    look.set(role, (look[role] & ~48) | (mark == '~' ? 48 : 32));
  }
  return look;
}

}  // namespace

SpritePointer font_of(Machine& m, const ToolSettings& look) {
  const auto own = m.ram.user_fonts.find(look[Role::kFont]);
  if (own != m.ram.user_fonts.end()) return {SpritePointer(), &own->second};
  return m.load(ObjectKind::kFont, look[Role::kFont]);
}

Rect draw_text(Machine& m, Canvas& canvas, Point anchor, ByteView text, const TextPen& pen,
               Align align) {
  const TextStyle style = pen.look.text_style(m.device);
  const TextLayout layout = lay_out_text(text, pen.font, style, align);
  const int left = aligned_left(layout.size.width, align);
  const auto on_screen = [&](const Rect& r) {
    return turn_about(anchor, {r.left + left, r.top, r.right + left, r.bottom},
                      pen.look[Role::kAngle]);
  };
  const Ink behind = brush_of(m, pen.look).background;
  if (style.margin != Size()) {
    for (const Rect& line : layout.lines) {
      const auto [sides, ends] = style.margin;
      for (const Rect& strip : {Rect{line.left, line.top, line.right, line.top + ends - 1},
                                Rect{line.left, line.bottom - ends + 1, line.right, line.bottom},
                                Rect{line.left, line.top, line.left + sides - 1, line.bottom},
                                Rect{line.right - sides + 1, line.top, line.right, line.bottom}}) {
        canvas.paint(on_screen(strip), behind);
      }
    }
  }
  ToolSettings look = pen.look;
  Role target = Role::kForeground;
  const SpritePointer pattern = m.load(ObjectKind::kPattern, look[Role::kPattern]);
  for (const PlacedGlyph& placed : layout.glyphs) {
    apply_escapes(placed.escapes, look, target);
    if (on_screen(placed.cell).intersection(canvas.bounds()).empty()) continue;
    Brush brush = brush_of(m, blinking(look, placed.blink));
    brush.pattern = pattern.get();
    const Frame* glyph =
        placed.code == ' ' && style.space_width != 0 ? nullptr : pen.font.find(placed.code);
    const Size inked = glyph != nullptr ? Size{glyph->size.width * style.zoom.width,
                                               glyph->size.height * style.zoom.height}
                                        : Size();
    // The background goes only where there is no ink, so that transparent letters keep the old
    // dots.
    canvas.paint(on_screen({placed.cell.left, placed.cell.top + inked.height, placed.cell.right,
                            placed.cell.bottom}),
                 brush.background);
    if (glyph == nullptr) continue;
    canvas.work += glyph->pixels.size();
    for (int i = 0; i < std::ssize(glyph->pixels); ++i) {
      const Pixel pixel = glyph->pixels[i];
      const bool blank = pen.font.depth == 1 ? pixel == 0 : pixel == pen.font.transparent;
      if (blank && brush.background.effect == Ink::Effect::kKeep) continue;
      const Rect dot =
          on_screen(Rect::at({placed.cell.left + i % glyph->size.width * style.zoom.width,
                              placed.cell.top + i / glyph->size.width * style.zoom.height},
                             style.zoom));
      if (blank || pen.font.depth > 1) {
        canvas.paint(dot, blank ? brush.background : Ink::solid(bits(pen.font.colour(pixel))));
      } else {
        if (brush.pattern != nullptr) canvas.paint(dot, brush.background);
        canvas.paint(dot, brush);
      }
    }
  }
  return on_screen(Rect::at({}, layout.size));
}

void draw_label_in(Machine& m, const Rect& key, Align align, ByteView text, const TextPen& pen) {
  // Observed on the TFTs, and estimated from photographs for the others.
  const int inset = m.device.colours == ColourModel::kHighColour ? 0 : 4;
  const Size size = lay_out_text(text, pen.font, pen.look.text_style(m.device)).size;
  const Placement place(key, pen.look[Role::kAngle]);
  const auto [width, height] = place.size();
  const int x = std::array{inset, (width - 1) / 2, width - 1 - inset}[static_cast<int>(align)];
  const Rect anchor =
      place.to_screen(Rect::at({x, centred_on((height - 1) / 2, size.height)}, {1, 1}));
  draw_text(m, m.ram.canvas, {anchor.left, anchor.top}, text, pen, align);
}

void draw_text_in(Machine& m, const Rect& area, int position, ByteView text, const TextPen& pen) {
  const int column = (position + 8) % 3;
  const int row = (position + 8) / 3 % 3;
  const auto align = static_cast<Align>(column);
  const Size size = lay_out_text(text, pen.font, pen.look.text_style(m.device)).size;
  const Placement place(area, pen.look[Role::kAngle]);
  const Point local{
      (place.size().width - size.width) * column / 2 - aligned_left(size.width, align),
      (place.size().height - size.height) * row / 2};
  const Rect anchor = place.to_screen(Rect::at(local, {1, 1}));
  draw_text(m, m.ram.canvas, {anchor.left, anchor.top}, text, pen, align);
}

}  // namespace edipc::sim
