#include "simulator/drawing/borders.h"

#include "simulator/drawing/inks.h"

namespace edipc::sim {
namespace {

constexpr int kTile = 8;

/// The border's column or row for a place in a box: its ends stay and its middle repeats.
int source_of(int place, int length) {
  const int from_end = length - 1 - place;
  if (place < kTile && place <= from_end) return place;
  return from_end < kTile ? 3 * kTile - 1 - from_end : kTile + place % kTile;
}

}  // namespace

BorderInks border_inks(const Machine& m, const ToolSettings& tool) {
  return {ink_of(m, tool, Role::kOuter), ink_of(m, tool, Role::kInner),
          ink_of(m, tool, Role::kFilling), ink_of(m, tool, Role::kEdge)};
}

void draw_border(Machine& m, const Rect& area, const Sprite& border, int angle,
                 const BorderInks& inks) {
  const Frame& frame = inks.pressed ? border.frames.back() : border.frames.front();
  if (area.empty() || frame.size != Size{3 * kTile, 3 * kTile}) return;
  const auto ink_for = [&](Pixel dot) {
    if (border.depth == 1) return dot != 0 ? inks.outer : inks.filling;
    if (border.palette.size() == 4)
      return std::array{inks.edge, inks.outer, inks.inner, inks.filling}[dot];
    if (dot == border.transparent || m.device.colours != ColourModel::kHighColour) return Ink();
    return Ink::solid(bits(border.colour(dot)));
  };
  const Placement place(area, angle);
  const Rect visible = place.visible_part(m.ram.canvas.size());
  for (int y = visible.top; y <= visible.bottom; ++y) {
    for (int x = visible.left; x <= visible.right; ++x) {
      const Pixel dot =
          frame.at(source_of(x, place.size().width), source_of(y, place.size().height));
      m.ram.canvas.paint(place.to_screen({x, y, x, y}), ink_for(dot));
    }
  }
}

}  // namespace edipc::sim
