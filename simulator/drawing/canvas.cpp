#include "simulator/drawing/canvas.h"

#include "assets/fonts/text_layout.h"

namespace edipc::sim {

Ink Brush::at(Point point) const {
  if (pattern == nullptr) return foreground;
  const Frame& tile = pattern->frames[0];
  const Pixel dot = tile.at((point.x - pattern_origin.x) % tile.size.width,
                            (point.y - pattern_origin.y) % tile.size.height);
  if (pattern->depth == 1) return dot != 0 ? foreground : background;
  return dot == pattern->transparent ? Ink() : Ink::solid(bits(pattern->colour(dot)));
}

Placement::Placement(const Rect& box, int angle)
    : size_(turned(box.size(), angle)),
      anchor_{(angle & 2) != 0 ? box.right : box.left, (angle & 3) % 3 != 0 ? box.bottom : box.top},
      angle_(angle & 3) {}

Rect Placement::to_screen(const Rect& local) const { return turn_about(anchor_, local, angle_); }

Point Placement::to_local(Point point) const {
  const Rect local =
      turn_about({}, Rect::at({point.x - anchor_.x, point.y - anchor_.y}, {1, 1}), 4 - angle_);
  return {local.left, local.top};
}

Rect Placement::visible_part(Size screen) const {
  return turn_about({}, Rect::at({-anchor_.x, -anchor_.y}, screen), 4 - angle_)
      .intersection(Rect::at({}, size_));
}

Pixel Canvas::inverse(Pixel value) const {
  return inverses.empty() ? value ^ invert_mask
                          : static_cast<Pixel>((value & ~15) | inverses[value & 15]);
}

void Canvas::apply(Cell& cell, const Ink& ink) {
  if (ink.effect != Ink::Effect::kKeep) note_origin(cell, origin);
  if (ink.effect == Ink::Effect::kSet) cell = ink.cell;
  if (ink.effect != Ink::Effect::kInvert || cell.attribute == Attribute::kSolid) return;
  cell.value = inverse(cell.value);
  if (ink.cell.attribute != Attribute::kPlain) cell.attribute = ink.cell.attribute;
}

void Canvas::paint(const Rect& area, const Ink& ink) {
  if (ink.effect != Ink::Effect::kKeep)
    for_each(area, [&](Point /*point*/, Cell& cell) { apply(cell, ink); });
}

void Canvas::paint(const Rect& area, const Brush& brush) {
  for_each(area, [&](Point point, Cell& cell) { apply(cell, brush.at(point)); });
}

void Canvas::outline(const Rect& area, const Ink& ink) {
  paint({area.left, area.top, area.right, area.top}, ink);
  if (area.height() > 1) paint({area.left, area.bottom, area.right, area.bottom}, ink);
  paint({area.left, area.top + 1, area.left, area.bottom - 1}, ink);
  if (area.width() > 1) paint({area.right, area.top + 1, area.right, area.bottom - 1}, ink);
}

void Canvas::mark(const Rect& area, Mark mark) {
  // Only a watcher asks for marks, so they must not make a macro seem endless.
  const std::size_t work_before = work;
  for_each(area, [&](Point /*point*/, Cell& cell) { cell.mark = mark; });
  work = work_before;
}

Canvas::Patch Canvas::copy(const Rect& area) {
  Patch patch{area.intersection(bounds())};
  if (patch.area.empty()) return {};
  for_each(area, [&](Point point, Cell& cell) {
    patch.cells.push_back(cell);
    if (!origins_.empty()) patch.origins.push_back(origin_at(point));
  });
  return patch;
}

void Canvas::paste(const Patch& patch, Point corner) {
  for_each(Rect::at(corner, patch.area.size()), [&](Point p, Cell& cell) {
    cell = patch.cells[(p.y - corner.y) * patch.area.width() + p.x - corner.x];
    note_origin(cell, origin);
  });
}

void Canvas::restore(const Patch& patch) {
  paste(patch, {patch.area.left, patch.area.top});
  if (patch.origins.empty()) return;
  for_each(patch.area, [&](Point p, Cell& cell) {
    note_origin(cell,
                patch.origins[(p.y - patch.area.top) * patch.area.width() + p.x - patch.area.left]);
  });
}

}  // namespace edipc::sim
