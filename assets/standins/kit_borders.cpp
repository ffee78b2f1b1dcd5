#include <algorithm>
#include <array>
#include <cmath>

#include "assets/formats/tiles.h"
#include "assets/standins/outline.h"
#include "assets/standins/standins.h"

namespace edipc::standins {
namespace {

constexpr int kLast = kBorderSize.width - 1;

enum class Corner { kRound, kCut };
enum class Look { kPlain, kRaised, kSunken, kShadow, kTab };

struct Design {
  int radius;
  int outer;
  int inner;
  Look look = Look::kPlain;
  Corner corner = Corner::kRound;
};

constexpr std::array<Design, 20> kDesigns = {{
    {0, 1, 0},
    {0, 1, 1},
    {0, 2, 1},
    {0, 1, 2, Look::kRaised},
    {0, 1, 2, Look::kSunken},
    {0, 1, 1, Look::kShadow},
    {3, 1, 0},
    {3, 1, 1},
    {3, 2, 1},
    {3, 1, 2, Look::kRaised},
    {4, 1, 1, Look::kShadow},
    {6, 1, 0},
    {6, 1, 1},
    {6, 2, 1},
    {6, 1, 2, Look::kRaised},
    {8, 1, 0},
    {8, 1, 1},
    {8, 2, 1},
    {5, 1, 1, Look::kPlain, Corner::kCut},
    {6, 1, 1, Look::kTab},
}};

/// How many dots (x, y) lies inside a box that ends at `last`; below 0 outside it.
int depth_inside(int x, int y, Point last, int radius, Corner corner) {
  const int from_side = std::min(x, last.x - x);
  const int from_end = std::min(y, last.y - y);
  if (from_side >= radius || from_end >= radius) return std::min(from_side, from_end);
  if (corner == Corner::kCut) return std::min({from_side, from_end, from_side + from_end - radius});
  return static_cast<int>(
      std::floor(radius - std::hypot(radius - from_side - 0.5, radius - from_end - 0.5)));
}

Part part_at(int x, int y, const Design& design) {
  constexpr int kShadow = 2;
  const int edge = design.look == Look::kShadow ? kLast - kShadow : kLast;
  const Point last{edge, design.look == Look::kTab ? 2 * kLast : edge};
  const int depth = depth_inside(x, y, last, design.radius, design.corner);
  if (depth < 0) {
    const bool shaded =
        design.look == Look::kShadow &&
        depth_inside(x - kShadow, y - kShadow, last, design.radius, design.corner) >= 0;
    return shaded ? kOuter : kOutside;
  }
  if (depth < design.outer) return kOuter;
  if (depth >= design.outer + design.inner) return kFilling;
  const bool lit = x + y < kLast;
  if (design.look == Look::kRaised) return lit ? kInner : kOuter;
  if (design.look == Look::kSunken) return lit ? kOuter : kInner;
  return kInner;
}

template <typename PixelAt>
Frame draw(const PixelAt& pixel_at) {
  Frame frame = Frame::filled(kBorderSize, 0);
  for (int y = 0; y <= kLast; ++y) {
    for (int x = 0; x <= kLast; ++x) frame.at(x, y) = static_cast<Pixel>(pixel_at(x, y));
  }
  return frame;
}

}  // namespace

Sprite kit_border(int number) {
  return recolourable({draw([&](int x, int y) { return part_at(x, y, kDesigns.at(number - 1)); })});
}

}  // namespace edipc::standins
