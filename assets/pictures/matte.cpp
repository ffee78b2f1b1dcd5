#include "assets/pictures/matte.h"

#include <cstdlib>
#include <unordered_map>

namespace edipc {
namespace {

bool is_translucent(Rgba colour) { return colour.a != 0 && colour.a != 255; }

Rgba mixed_by_alpha(Rgba colour, Rgba under) {
  const auto mix = [&](int top, int bottom) {
    return (top * colour.a + bottom * (255 - colour.a) + 127) / 255;
  };
  return rgba(mix(colour.r, under.r), mix(colour.g, under.g), mix(colour.b, under.b));
}

/// Whether it and the eight around it are translucent and alike, but not all the same.
bool lies_in_shading(const Picture& picture, int x, int y) {
  constexpr int kLargestAlphaStep = 32;
  const Rgba own = picture.at(x, y);
  if (!is_translucent(own)) return false;
  bool varies = false;
  for (int i = 0; i < 9; ++i) {
    const Rgba other = picture.at(x - 1 + i % 3, y - 1 + i / 3);
    if (!is_translucent(other) || std::abs(other.a - own.a) > kLargestAlphaStep) return false;
    varies = varies || other != own;
  }
  return varies;
}

}  // namespace

Rgba blend_onto_matte(Rgba colour, Rgba matte) {
  if (!is_translucent(colour)) return colour;
  return to_rgba(to_rgb565(mixed_by_alpha(colour, matte)));
}

Rgba shade_onto_matte(Rgba colour, Rgba matte) {
  if (!is_translucent(colour)) return colour;
  return mixed_by_alpha(colour, to_rgba(to_rgb565(matte)));
}

bool has_alpha_shading(const Picture& picture) {
  // A plain translucent area with smooth edges has only one such step.
  constexpr int kLeastSteps = 4;
  constexpr int kLeastPixelsOfStep = 12;
  std::unordered_map<std::uint32_t, int> pixels_by_colour;
  int steps = 0;
  for (int y = 1; y + 1 < picture.size.height; ++y) {
    for (int x = 1; x + 1 < picture.size.width; ++x) {
      if (!lies_in_shading(picture, x, y)) continue;
      const int pixels = ++pixels_by_colour[word_of(picture.at(x, y))];
      if (pixels == kLeastPixelsOfStep) ++steps;
    }
    if (steps >= kLeastSteps) return true;
  }
  return false;
}

}  // namespace edipc
