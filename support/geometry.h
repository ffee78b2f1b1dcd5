// Points, sizes and rectangles.
#pragma once

namespace edipc {

struct Point {
  int x = 0;
  int y = 0;
  bool operator==(const Point&) const = default;
};

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

/// The size after so many quarter turns.
constexpr Size turned(Size size, int angle) {
  return angle % 2 != 0 ? Size{size.height, size.width} : size;
}

/// Both corners belong to the rectangle, as in the displays' commands.
struct Rect {
  int left = 0;
  int top = 0;
  int right = -1;
  int bottom = -1;

  static constexpr Rect at(Point origin, Size size) {
    return {origin.x, origin.y, origin.x + size.width - 1, origin.y + size.height - 1};
  }
  /// The rectangle between two opposite corners, given in any order.
  static constexpr Rect between(Point a, Point b) {
    return {a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.x < b.x ? b.x : a.x,
            a.y < b.y ? b.y : a.y};
  }

  [[nodiscard]] constexpr int width() const { return right - left + 1; }
  [[nodiscard]] constexpr int height() const { return bottom - top + 1; }
  [[nodiscard]] constexpr Size size() const { return {width(), height()}; }
  [[nodiscard]] constexpr bool empty() const { return right < left || bottom < top; }
  [[nodiscard]] constexpr bool contains(Point p) const {
    return p.x >= left && p.x <= right && p.y >= top && p.y <= bottom;
  }
  /// The least that holds both; an empty one adds nothing.
  [[nodiscard]] constexpr Rect joined_with(const Rect& other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
            std::max(bottom, other.bottom)};
  }
  [[nodiscard]] constexpr Rect intersection(const Rect& o) const {
    return {left > o.left ? left : o.left, top > o.top ? top : o.top,
            right < o.right ? right : o.right, bottom < o.bottom ? bottom : o.bottom};
  }
  bool operator==(const Rect&) const = default;
};

}  // namespace edipc
