#include "assets/gauges/painting.h"

#include <algorithm>
#include <cmath>

#include "assets/pictures/linear_light.h"

namespace edipc::gauges {
namespace {

/// The pixels of the canvas near the box that the corners span.
Rect box_near(const Picture& canvas, std::initializer_list<Spot> corners, double margin) {
  const auto [left, right] = std::minmax(corners, [](Spot a, Spot b) { return a.x < b.x; });
  const auto [top, bottom] = std::minmax(corners, [](Spot a, Spot b) { return a.y < b.y; });
  const Rect box{static_cast<int>(left.x - margin) - 1, static_cast<int>(top.y - margin) - 1,
                 static_cast<int>(right.x + margin) + 1, static_cast<int>(bottom.y + margin) + 1};
  return box.intersection(Rect::at({}, canvas.size));
}

template <typename Visit>
void for_each_in(Picture& canvas, const Rect& box, const Visit& visit) {
  for (int y = box.top; y <= box.bottom; ++y) {
    for (int x = box.left; x <= box.right; ++x)
      visit(canvas.pixels[y * canvas.size.width + x], Spot{1.0 * x, 1.0 * y});
  }
}

/// The part of a row that lies within `reach` of the line through the pose.
Rect part_near_line(const Rect& row, const Pose& pose, double reach) {
  constexpr double kAllButLevel = 0.01;
  if (std::abs(pose.up.y) < kAllButLevel) return row;
  const double middle = pose.origin.x + (row.top - pose.origin.y) * pose.up.x / pose.up.y;
  const double half = reach / std::abs(pose.up.y) + 1;
  return row.intersection(
      {static_cast<int>(middle - half), row.top, static_cast<int>(middle + half), row.top});
}

}  // namespace

void paint(Rgba& under, Rgba colour, double cover) {
  const int alpha = static_cast<int>(2 * cover * colour.a + 1) / 2;
  if (alpha == 0) return;
  const int whole = alpha + under.a * (255 - alpha) / 255;
  under = alpha == whole ? colour : blend_in_linear_light(colour, under, alpha, whole);
  under.a = static_cast<std::uint8_t>(whole);
}

void paint_bar(Picture& canvas, const Pose& pose, const Bar& bar, Rgba colour) {
  if (bar.far <= bar.near) return;
  const double widest = std::max(bar.near_width, bar.far_width) / 2;
  const auto paint_dot = [&](Rgba& under, Spot spot) {
    const Spot local = pose.local(spot);
    const double along = std::clamp((local.y - bar.near) / (bar.far - bar.near), 0.0, 1.0);
    const double half = (bar.near_width + (bar.far_width - bar.near_width) * along) / 2;
    paint(under, colour, overlap(local.x, -half, half) * overlap(local.y, bar.near, bar.far));
  };
  const Rect box = box_near(canvas, {pose.at(bar.near), pose.at(bar.far)}, widest);
  for (int y = box.top; y <= box.bottom; ++y)
    for_each_in(canvas, part_near_line({box.left, y, box.right, y}, pose, widest + 1), paint_dot);
}

void paint_disc(Picture& canvas, Spot centre, double diameter, Rgba colour) {
  for_each_in(canvas, box_near(canvas, {centre}, diameter / 2), [&](Rgba& under, Spot spot) {
    paint(under, colour, disc_cover(spot - centre, diameter));
  });
}

Layer::Layer(Picture picture, const Pose& rest)
    : picture_(std::move(picture)), rest_(rest), ink_(Rect::at({}, {})) {
  picture_.drop_palette();
  for (int y = 0; y < picture_.size.height; ++y) {
    for (int x = 0; x < picture_.size.width; ++x) {
      if (picture_.at(x, y).a != 0) ink_ = ink_.joined_with({x, y, x, y});
    }
  }
}

// The four nearest pixels, weighted by their alpha too.
Rgba Layer::sample(Spot spot) const {
  constexpr int kFine = 64;
  const int fine_x = static_cast<int>((spot.x + 1) * 2 * kFine + 1) / 2;
  const int fine_y = static_cast<int>((spot.y + 1) * 2 * kFine + 1) / 2;
  std::array<int, 4> sum{};
  for (int corner = 0; corner < 4; ++corner) {
    const Point at{fine_x / kFine - 1 + corner % 2, fine_y / kFine - 1 + corner / 2};
    if (!ink_.contains(at)) continue;
    const Rgba c = picture_.pixels[at.y * picture_.size.width + at.x];
    const int weight = c.a * (corner % 2 == 1 ? fine_x % kFine : kFine - fine_x % kFine) *
                       (corner / 2 == 1 ? fine_y % kFine : kFine - fine_y % kFine);
    sum = {sum[0] + weight * c.r, sum[1] + weight * c.g, sum[2] + weight * c.b, sum[3] + weight};
  }
  if (sum[3] == 0) return kClear;
  const auto mean = [&](int total) { return (total + sum[3] / 2) / sum[3]; };
  return rgba(mean(sum[0]), mean(sum[1]), mean(sum[2]),
              (sum[3] + kFine * kFine / 2) / (kFine * kFine));
}

void Layer::paint_at(Picture& canvas, const Pose& pose) const {
  if (ink_.empty()) return;
  const auto corner = [&](int x, int y) { return pose.global(rest_.local({1.0 * x, 1.0 * y})); };
  const Rect box = box_near(canvas,
                            {corner(ink_.left, ink_.top), corner(ink_.right, ink_.top),
                             corner(ink_.left, ink_.bottom), corner(ink_.right, ink_.bottom)},
                            1);
  for_each_in(canvas, box, [&](Rgba& under, Spot spot) {
    const Spot source = rest_.global(pose.local(spot));
    const bool near_ink = source.x > ink_.left - 1 && source.x < ink_.right + 1 &&
                          source.y > ink_.top - 1 && source.y < ink_.bottom + 1;
    if (near_ink) paint(under, sample(source), 1);
  });
}

std::optional<Spot> Layer::farthest_dot(Spot direction) const {
  constexpr int kSolidAlpha = 128;
  std::optional<Spot> farthest;
  for (int y = ink_.top; y <= ink_.bottom; ++y) {
    for (int x = ink_.left; x <= ink_.right; ++x) {
      if (picture_.at(x, y).a < kSolidAlpha) continue;
      const Spot local = rest_.local({1.0 * x, 1.0 * y});
      if (!farthest || dot(local, direction) > dot(*farthest, direction)) farthest = local;
    }
  }
  return farthest;
}

}  // namespace edipc::gauges
