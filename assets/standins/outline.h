// Draws a border as lines that follow an outline inwards.
#pragma once

#include "assets/sprite.h"

namespace edipc::standins {

/// The indices that a display recolours.
enum Part : Pixel { kOutside, kOuter, kInner, kFilling };

/// How many dots each row lacks at its ends, from the edge inwards.
using Indents = std::vector<int>;

/// Which dots count as next to a line: those beside it, or also those at its corners.
enum class Reach { kSides, kCorners };

class Outline {
 public:
  /// The top rows have `top`, the bottom rows `bottom`, and all others lack `sides` dots.
  Outline(const Indents& top, const Indents& bottom, int sides = 0);

  /// Turns the filling that is next to anything else into `part`.
  void add_line(Part part, Reach reach);
  /// Widens the first line on the right and at the bottom.
  void add_shadow();

  Frame frame;

 private:
  [[nodiscard]] Pixel at(int x, int y) const;
};

/// A sprite of four colours, which a display replaces by its own.
Sprite recolourable(std::vector<Frame> frames);

}  // namespace edipc::standins
