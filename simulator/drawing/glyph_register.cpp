#include "simulator/drawing/glyph_register.h"

#include <set>

namespace edipc::sim {
namespace {

/// What is left of a glyph on the canvas.
struct Remains {
  Rect ink{};
  int dots = 0;
  /// The sides of its dots that border on a background of another colour, and of the same.
  int sharp_sides = 0;
  int blind_sides = 0;
};

void count_sides(const Canvas& canvas, Point point, Remains& remains) {
  const Cell& cell = canvas.at(point);
  for (const Point step : {Point{-1, 0}, Point{1, 0}, Point{0, -1}, Point{0, 1}}) {
    const Point beside{point.x + step.x, point.y + step.y};
    if (!canvas.bounds().contains(beside)) continue;
    const Cell& other = canvas.at(beside);
    if (other.mark != kNoMark) continue;
    if (other.value == cell.value && other.attribute == cell.attribute) {
      ++remains.blind_sides;
    } else {
      ++remains.sharp_sides;
    }
  }
}

std::map<Mark, Remains> remains_on(const Canvas& canvas) {
  std::map<Mark, Remains> found;
  const Size size = canvas.size();
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Mark mark = canvas.at({x, y}).mark;
      if (mark == kNoMark) continue;
      Remains& remains = found[mark];
      remains.ink = remains.ink.joined_with({x, y, x, y});
      ++remains.dots;
      count_sides(canvas, {x, y}, remains);
    }
  }
  return found;
}

/// A thin line through a letter leaves it legible, and so a tenth of its dots may be gone.
bool is_legible(const GlyphRegister::Text& text, const GlyphRegister::Glyph& glyph,
                const Remains& remains) {
  const bool whole = remains.dots >= glyph.dots - glyph.dots / 10;
  return whole && (text.coloured || remains.sharp_sides >= remains.blind_sides);
}

Rect present_cell(const GlyphRegister::Glyph& glyph, const Remains& remains) {
  const Point corner{glyph.cell.left + remains.ink.left - glyph.ink.left,
                     glyph.cell.top + remains.ink.top - glyph.ink.top};
  return Rect::at(corner, glyph.cell.size());
}

/// Adds each stretch of legible glyphs, without the blanks at its ends.
void read_text(Mark mark, const GlyphRegister::Text& text, const std::map<Mark, Remains>& found,
               std::vector<ShownText>& shown) {
  bool unbroken = false;
  bool new_line = false;
  Bytes blanks;
  for (const GlyphRegister::Glyph& glyph : text.glyphs) {
    const auto remains = found.find(mark++);
    new_line = new_line || glyph.starts_line;
    if (glyph.dots == 0) {
      blanks.push_back(glyph.code);
      continue;
    }
    if (remains == found.end() || !is_legible(text, glyph, remains->second)) {
      unbroken = false;
      continue;
    }
    if (unbroken && !new_line) {
      append(shown.back().codes, blanks);
    } else {
      shown.push_back({.font = text.font, .angle = text.angle, .continues = unbroken});
    }
    ShownText& stretch = shown.back();
    stretch.codes.push_back(glyph.code);
    stretch.area = stretch.area.joined_with(present_cell(glyph, remains->second));
    blanks.clear();
    unbroken = true;
    new_line = false;
  }
}

}  // namespace

void GlyphRegister::add(Text text) {
  const std::size_t count = text.glyphs.size();
  if (count == 0) return;
  texts_[next_mark_] = std::move(text);
  next_mark_ += static_cast<Mark>(count);
  glyphs_ += count;
}

std::vector<ShownText> GlyphRegister::read(const Canvas& canvas) const {
  const std::map<Mark, Remains> found = remains_on(canvas);
  std::vector<ShownText> shown;
  for (const auto& [first, text] : texts_) {
    const auto next = found.lower_bound(first);
    if (next != found.end() && next->first - first < text.glyphs.size())
      read_text(first, text, found, shown);
  }
  return shown;
}

void GlyphRegister::keep_only(const std::vector<std::span<const Cell>>& places) {
  std::set<Mark> marks;
  for (const std::span<const Cell> cells : places) {
    for (const Cell& cell : cells) {
      if (cell.mark != kNoMark) marks.insert(cell.mark);
    }
  }
  glyphs_ = 0;
  for (auto entry = texts_.begin(); entry != texts_.end();) {
    const std::size_t count = entry->second.glyphs.size();
    const auto next = marks.lower_bound(entry->first);
    if (next != marks.end() && *next - entry->first < count) {
      glyphs_ += count;
      ++entry;
    } else {
      entry = texts_.erase(entry);
    }
  }
  crowded_above_ = 2 * glyphs_ + kRoomyGlyphs;
}

}  // namespace edipc::sim
