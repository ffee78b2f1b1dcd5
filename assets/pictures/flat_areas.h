// Tells a picture's plain areas from its gradients, and lets the two meet without a step.
//
// A *flat* area is rounded as `#FP` rounds, which moves it by up to seven levels. A gradient is
// dithered to its true level. So that no outline shows where a shadow or glow runs out into a flat
// area, the shade takes on that area's rounding, and loses it again as its colour moves away.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "assets/pictures/picture.h"

namespace edipc {

struct FlatAreas {
  struct Shifted {
    std::size_t index;
    Rgba colour;
  };

  /// For each pixel, 1 if it is flat; empty if none is.
  Bytes mask{};
  /// Those of areas that cover a 200th of the picture or more, the largest first.
  std::vector<Rgba> colours{};
  /// The pixels of shades that run out into flat areas, with the colours to dither them to.
  std::vector<Shifted> shades{};
};

/// An area of one colour is flat unless it is one step of a gradient. Specks of a flat area's
/// colour, such as the insides of letters, are flat too. The picture is unindexed.
FlatAreas find_flat_areas(const Picture& picture);

/// The greatest difference in a channel; 255 if their alpha differs.
inline int step_between(Rgba x, Rgba y) {
  if (x.a != y.a) return 255;
  return std::max({std::abs(x.r - y.r), std::abs(x.g - y.g), std::abs(x.b - y.b)});
}

/// Steps of up to so many levels are a gentle gradient's, or a steep one's.
inline constexpr int kGentleStep = 3;
inline constexpr int kSteepStep = 12;

}  // namespace edipc
