// The dots of a screen, and what drawing does to them.
#pragma once

#include <vector>

#include "assets/sprite.h"
#include "simulator/display.h"

namespace edipc::sim {

/// The first four are the KIT320F's, in its order.
enum class Attribute : std::uint8_t { kPlain, kSolid, kBlinkInverted, kBlinkOff, kBlinkOther };

/// Tells which glyph a dot belongs to. See GlyphRegister.
using Mark = std::uint32_t;
inline constexpr Mark kNoMark = 0;

struct Cell {
  /// RGB565, or 1 for dark, or 16 times a palette plus a colour: see ColourModel.
  Pixel value = 0;
  Attribute attribute = Attribute::kPlain;
  /// What kBlinkOther shows in turn with `value`.
  std::uint8_t other = 0;
  Mark mark = kNoMark;
};

/// What drawing does to a dot.
struct Ink {
  enum class Effect : std::uint8_t { kKeep, kSet, kInvert };

  Effect effect = Effect::kKeep;
  Cell cell{};

  static Ink solid(int value) { return {Effect::kSet, {static_cast<Pixel>(value)}}; }
  static Ink inverting() { return {Effect::kInvert}; }
};

/// A foreground, seen through a pattern if there is one, and a background.
struct Brush {
  Ink foreground{};
  Ink background{};
  const Sprite* pattern = nullptr;

  /// Where the pattern starts. No dot lies to its left or above it.
  Point pattern_origin{};
  [[nodiscard]] Ink at(Point point) const;
};

/// A box on the screen whose content is turned by quarter turns, counter-clockwise.
class Placement {
 public:
  Placement(const Rect& box, int angle);

  /// The size of the content before it is turned.
  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] Point anchor() const { return anchor_; }
  [[nodiscard]] Rect to_screen(const Rect& local) const;
  [[nodiscard]] Point to_local(Point point) const;
  /// The part of the content that can fall on a screen of this size.
  [[nodiscard]] Rect visible_part(Size screen) const;

 private:
  Size size_;
  Point anchor_;
  int angle_;
};

class Canvas {
 public:
  explicit Canvas(Size panel) : panel_(panel), cells_(area(panel)) {}
  /// Makes origin_at() work.
  void track_origins() { origins_.resize(cells_.size()); }

  /// Coordinates follow the orientation; what is drawn stays where it is on the panel.
  void set_orientation(int angle) { orientation_ = angle & 3; }
  [[nodiscard]] Size size() const { return turned(panel_, orientation_); }
  [[nodiscard]] Rect bounds() const { return Rect::at({}, size()); }

  /// `point` must be within bounds.
  [[nodiscard]] const Cell& at(Point point) const { return cells_[index_of(point)]; }

  [[nodiscard]] std::span<const Cell> cells() const { return cells_; }

  [[nodiscard]] Origin origin_at(Point point) const {
    return origins_.empty() ? Origin() : origins_[index_of(point)];
  }

  /// Calls `visit(point, cell)` for what is visible of `area`.
  template <typename Visit>
  void for_each(const Rect& area, const Visit& visit) {
    const Rect visible = area.intersection(bounds());
    ++work;
    if (visible.empty()) return;
    work += edipc::area(visible.size());
    for (int y = visible.top; y <= visible.bottom; ++y) {
      for (int x = visible.left; x <= visible.right; ++x)
        visit(Point{x, y}, cells_[index_of({x, y})]);
    }
  }
  void paint(const Rect& area, const Ink& ink);
  void paint(const Rect& area, const Brush& brush);
  void outline(const Rect& area, const Ink& ink);
  void mark(const Rect& area, Mark mark);

  /// A copy of what is visible of an area.
  struct Patch {
    Rect area{};
    std::vector<Cell> cells{};
    std::vector<Origin> origins{};
  };
  Patch copy(const Rect& area);
  void paste(const Patch& patch, Point corner);
  /// Puts it back as if nothing had been drawn over it.
  void restore(const Patch& patch);

  [[nodiscard]] Pixel inverse(Pixel value) const;

  /// The bits that inverting flips, unless `inverses` pairs the colours up.
  Pixel invert_mask = 1;
  Bytes inverses;
  /// Of what is drawn now.
  Origin origin;
  /// Counts the dots touched, so that a macro that never ends can be stopped.
  std::size_t work = 0;

 private:
  [[nodiscard]] std::size_t index_of(Point p) const {
    if (orientation_ == 1) p = {p.y, panel_.height - 1 - p.x};
    if (orientation_ == 2) p = {panel_.width - 1 - p.x, panel_.height - 1 - p.y};
    if (orientation_ == 3) p = {panel_.width - 1 - p.y, p.x};
    return static_cast<std::size_t>(p.y) * panel_.width + p.x;
  }
  void apply(Cell& cell, const Ink& ink);
  void note_origin(const Cell& cell, const Origin& cause) {
    if (!origins_.empty()) origins_[&cell - cells_.data()] = cause;
  }

  Size panel_;
  int orientation_ = 0;
  std::vector<Cell> cells_;
  std::vector<Origin> origins_;
};

inline Rect inset(const Rect& r, int dots) {
  return {r.left + dots, r.top + dots, r.right - dots, r.bottom - dots};
}

}  // namespace edipc::sim
