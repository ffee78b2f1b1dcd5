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
  // The marks stand for the blink modes 1 to 3.
  look.set(Role::kBlink, 1 + static_cast<int>(std::string_view("~@&").find(mark)));
  for (const Role role : {Role::kForeground, Role::kBackground}) {
    look.set(role, (look[role] & ~48) | (mark == '~' ? 48 : 32));
  }
  return look;
}

void forget_lost_glyphs(Ram& ram) {
  std::vector<std::span<const Cell>> places{ram.canvas.cells()};
  if (ram.terminal_layer) places.push_back(ram.terminal_layer->cells());
  if (ram.frozen) places.push_back(ram.frozen->cells());
  if (ram.menu) places.emplace_back(ram.menu->behind.cells);
  for (const Clipboard& clipboard : ram.clipboards) places.emplace_back(clipboard.patch.cells);
  ram.glyphs.keep_only(places);
}

/// Draws one text. Its layout's rectangles are called local, until on_screen() has placed them.
class TextPainter {
 public:
  TextPainter(Machine& m, Canvas& canvas, const PlacedText& text, const TextPen& pen)
      : m_(m),
        canvas_(canvas),
        pen_(pen),
        anchor_(text.anchor),
        style_(pen.look.text_style(m.device)),
        layout_(lay_out_text(text.bytes, pen.font, style_, text.align)),
        left_(aligned_left(layout_.size.width, text.align)) {}

  Rect paint() {
    if (style_.margin != Size()) paint_margins();
    ToolSettings look = pen_.look;
    Role target = Role::kForeground;
    const SpritePointer pattern = m_.load(ObjectKind::kPattern, look[Role::kPattern]);
    for (const PlacedGlyph& placed : layout_.glyphs) {
      apply_escapes(placed.escapes, look, target);
      if (m_.options.tracks_text) begin_glyph(placed);
      if (on_screen(placed.cell).intersection(canvas_.bounds()).empty()) continue;
      Brush brush = brush_of(m_, blinking(look, placed.blink));
      brush.pattern = pattern.get();
      paint_glyph(placed, brush);
    }
    const Rect area = on_screen(Rect::at({}, layout_.size));
    if (m_.options.tracks_text) note_text(area);
    return area;
  }

 private:
  [[nodiscard]] Rect on_screen(const Rect& local) const {
    const Rect aligned{local.left + left_, local.top, local.right + left_, local.bottom};
    return turn_about(anchor_, aligned, pen_.look[Role::kAngle]);
  }

  void paint_margins() {
    const Ink behind = brush_of(m_, pen_.look).background;
    const auto [sides, ends] = style_.margin;
    for (const Rect& line : layout_.lines) {
      for (const Rect& strip : {Rect{line.left, line.top, line.right, line.top + ends - 1},
                                Rect{line.left, line.bottom - ends + 1, line.right, line.bottom},
                                Rect{line.left, line.top, line.left + sides - 1, line.bottom},
                                Rect{line.right - sides + 1, line.top, line.right, line.bottom}}) {
        canvas_.paint(on_screen(strip), behind);
      }
    }
  }

  void paint_glyph(const PlacedGlyph& placed, const Brush& brush) {
    const Sprite& font = pen_.font;
    const Rect& cell = placed.cell;
    const bool plain_blank = placed.code == ' ' && style_.space_width != 0;
    const Frame* glyph = plain_blank ? nullptr : font.find(placed.code);
    const int height = glyph != nullptr ? glyph->size.height * style_.zoom.height : 0;
    // The background goes only where there is no ink, so that transparent letters keep the old
    // dots.
    canvas_.paint(on_screen({cell.left, cell.top + height, cell.right, cell.bottom}),
                  brush.background);
    if (glyph == nullptr) return;
    canvas_.work += glyph->pixels.size();
    for (int i = 0; i < std::ssize(glyph->pixels); ++i) {
      const Pixel pixel = glyph->pixels[i];
      const bool blank = font.depth == 1 ? pixel == 0 : pixel == font.transparent;
      if (blank && brush.background.effect == Ink::Effect::kKeep) continue;
      const Point corner{cell.left + i % glyph->size.width * style_.zoom.width,
                         cell.top + i / glyph->size.width * style_.zoom.height};
      const Rect dot = on_screen(Rect::at(corner, style_.zoom));
      if (blank) {
        canvas_.paint(dot, brush.background);
      } else {
        paint_ink(dot, pixel, brush);
      }
    }
  }

  void paint_ink(const Rect& dot, Pixel pixel, const Brush& brush) {
    if (pen_.font.depth > 1) {
      canvas_.paint(dot, Ink::solid(bits(pen_.font.colour(pixel))));
    } else {
      if (brush.pattern != nullptr) canvas_.paint(dot, brush.background);
      canvas_.paint(dot, brush);
    }
    if (glyphs_.empty()) return;
    canvas_.mark(dot, m_.ram.glyphs.next_mark() + static_cast<Mark>(glyphs_.size() - 1));
    GlyphRegister::Glyph& glyph = glyphs_.back();
    glyph.ink = glyph.ink.joined_with(dot);
    glyph.dots += dot.width() * dot.height();
  }

  void begin_glyph(const PlacedGlyph& placed) {
    glyphs_.push_back({.code = placed.code,
                       .cell = on_screen(placed.cell),
                       .starts_line = placed.cell.top != line_top_});
    line_top_ = placed.cell.top;
  }

  void note_text(const Rect& area) {
    std::optional<ObjectId> font;
    if (const auto known = m_.font_ids.find(&pen_.font); known != m_.font_ids.end())
      font = known->second;
    if (m_.drawn_texts.size() < Machine::kMostNoted) {
      DrawnText drawn{font, {}, layout_.missing, area, canvas_.origin};
      for (const PlacedGlyph& placed : layout_.glyphs) drawn.codes.push_back(placed.code);
      m_.drawn_texts.push_back(std::move(drawn));
    }
    m_.ram.glyphs.add({font, pen_.look[Role::kAngle] & 3, pen_.font.depth > 1, std::move(glyphs_)});
    if (m_.ram.glyphs.crowded()) forget_lost_glyphs(m_.ram);
  }

  Machine& m_;
  Canvas& canvas_;
  const TextPen& pen_;
  Point anchor_;
  TextStyle style_;
  TextLayout layout_;
  /// Of the text's left edge, from the anchor.
  int left_;

  /// Empty unless the machine tracks text.
  std::vector<GlyphRegister::Glyph> glyphs_;
  int line_top_ = 0;
};

}  // namespace

SpritePointer font_of(Machine& m, const ToolSettings& look) {
  const int number = look[Role::kFont];
  const auto own = m.ram.user_fonts.find(number);
  SpritePointer font = own != m.ram.user_fonts.end() ? SpritePointer(SpritePointer(), &own->second)
                                                     : m.load(ObjectKind::kFont, number);
  if (font && m.options.tracks_text) m.font_ids[font.get()] = {ObjectKind::kFont, number, m.page()};
  return font;
}

Rect draw_text(Machine& m, Canvas& canvas, const PlacedText& text, const TextPen& pen) {
  return TextPainter(m, canvas, text, pen).paint();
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
  draw_text(m, m.ram.canvas, {text, {anchor.left, anchor.top}, align}, pen);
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
  draw_text(m, m.ram.canvas, {text, {anchor.left, anchor.top}, align}, pen);
}

}  // namespace edipc::sim
