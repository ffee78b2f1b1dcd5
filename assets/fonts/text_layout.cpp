#include "assets/fonts/text_layout.h"

#include <algorithm>

namespace edipc {
namespace {

int advance(std::uint8_t code, const Sprite& font, int space_width) {
  if (code == ' ' && space_width >= 2) return space_width;
  const Frame* digit = code == ' ' && space_width == 1 ? font.find('0') : nullptr;
  const Frame* glyph = digit != nullptr ? digit : font.find(code);
  return glyph != nullptr ? glyph->size.width : 0;
}

void align_lines(TextLayout& layout, Align align) {
  auto glyph = layout.glyphs.begin();
  for (Rect& line : layout.lines) {
    const int shift = aligned_left(line.width(), align) - aligned_left(layout.size.width, align);
    line.left += shift;
    line.right += shift;
    for (; glyph != layout.glyphs.end() && glyph->cell.top <= line.bottom; ++glyph) {
      glyph->cell.left += shift;
      glyph->cell.right += shift;
    }
  }
}

}  // namespace

TextLayout lay_out_text(ByteView text, const Sprite& font, const TextStyle& style, Align align) {
  // Far past any screen; it keeps the sums of a very long text in range.
  constexpr int kFarthest = 1 << 28;
  const int glyph_height = font.extent().height * style.zoom.height;
  const int line_height = glyph_height + 2 * style.margin.height;
  TextLayout layout;
  layout.glyphs.reserve(text.size());
  Point pen{style.margin.width, 0};
  PlacedGlyph next;
  const auto end_line = [&] {
    layout.lines.push_back(Rect::at({0, pen.y}, {pen.x + style.margin.width, line_height}));
    layout.size = {std::max(layout.size.width, layout.lines.back().width()), pen.y + line_height};
    pen = {style.margin.width, std::min(pen.y + line_height + style.line_gap, kFarthest)};
  };
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint8_t code = text[i];
    if (style.markup != Markup::kNone && code == '|') {
      end_line();
      continue;
    }
    if ((style.markup >= Markup::kBlinking && (code == '~' || code == '@')) ||
        (style.markup == Markup::kTwoPhases && code == '&')) {
      next.blink = next.blink == static_cast<char>(code) ? '\0' : static_cast<char>(code);
      continue;
    }
    if (style.markup != Markup::kNone && code == '\\' && i + 1 < text.size()) {
      code = text[++i];
      const bool escape = (code >= '0' && code <= '9') || (code >= 'A' && code <= 'Z');
      if (style.markup == Markup::kColoured && escape) {
        next.escapes += static_cast<char>(code);
        continue;
      }
    }
    const int width = advance(code, font, style.space_width) * style.zoom.width;
    if (width == 0) {
      layout.missing.push_back(code);
      continue;
    }
    next.code = code;
    next.cell = Rect::at({pen.x, pen.y + style.margin.height}, {width, glyph_height});
    layout.glyphs.push_back(next);
    next.escapes.clear();
    pen.x = std::min(pen.x + width, kFarthest);
  }
  end_line();
  align_lines(layout, align);
  return layout;
}

Rect turn_about(Point anchor, const Rect& relative, int angle) {
  if (relative.empty()) return {};
  const auto turn = [&](Point p) {
    for (int i = 0; i < (angle & 3); ++i) p = {p.y, -p.x};
    return Point{anchor.x + p.x, anchor.y + p.y};
  };
  return Rect::between(turn({relative.left, relative.top}),
                       turn({relative.right, relative.bottom}));
}

int aligned_left(int width, Align align) {
  if (align == Align::kLeft) return 0;
  return align == Align::kCentre ? centred_on(0, width) : 1 - width;
}

KeyLabel parse_key_label(ByteView text, Markup markup) {
  KeyLabel label;
  // The KIT320F always centres, so its labels have no such letter.
  if (markup != Markup::kColoured && !text.empty() &&
      std::string_view("LCR").find(static_cast<char>(text[0])) != std::string_view::npos) {
    if (text[0] != 'C') label.align = text[0] == 'L' ? Align::kLeft : Align::kRight;
    text = text.subspan(1);
  }
  label.normal = label.selected = to_bytes(text);
  for (std::size_t i = 0; markup == Markup::kLines && i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '~') {
      return {label.align, to_bytes(text.first(i)), to_bytes(text.subspan(i + 1))};
    }
  }
  return label;
}

}  // namespace edipc
