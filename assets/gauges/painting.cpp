#include "assets/gauges/painting.h"

#include <algorithm>
#include <cmath>

#include "assets/pictures/linear_light.h"

namespace edipc::gauges {
namespace {

/// How much of the pixel around `at` lies between the two.
double overlap(double at, double low, double high) {
  return std::clamp(std::min(at + 0.5, high) - std::max(at - 0.5, low), 0.0, 1.0);
}

double disc_cover(Spot way, double diameter) {
  return overlap(length_of(way), -diameter / 2, diameter / 2);
}

/// Visits the pixels near the box that the corners span.
template <typename Visit>
void for_each_near(Picture& canvas, std::initializer_list<Spot> corners, double margin,
                   const Visit& visit) {
  const auto [left, right] = std::minmax(corners, [](Spot a, Spot b) { return a.x < b.x; });
  const auto [top, bottom] = std::minmax(corners, [](Spot a, Spot b) { return a.y < b.y; });
  const Rect box =
      Rect::at({}, canvas.size)
          .intersection(
              {static_cast<int>(left.x - margin) - 1, static_cast<int>(top.y - margin) - 1,
               static_cast<int>(right.x + margin) + 1, static_cast<int>(bottom.y + margin) + 1});
  for (int y = box.top; y <= box.bottom; ++y) {
    for (int x = box.left; x <= box.right; ++x)
      visit(canvas.pixels[y * canvas.size.width + x], Spot{1.0 * x, 1.0 * y});
  }
}

Rgba colour_along(const std::vector<Rgba>& colours, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(colours.size() - 1);
  const auto first = static_cast<std::size_t>(place);
  return blend_in_linear_light(colours[std::min(first + 1, colours.size() - 1)], colours[first],
                               static_cast<int>((place - std::floor(place)) * 255), 255);
}

}  // namespace

void paint(Rgba& under, Rgba colour, double cover) {
  const int alpha = static_cast<int>(2 * cover * colour.a + 1) / 2;
  if (alpha == 0) return;
  const int whole = alpha + under.a * (255 - alpha) / 255;
  under = alpha == whole ? colour : blend_in_linear_light(colour, under, alpha, whole);
  under.a = static_cast<std::uint8_t>(whole);
}

void paint_bar(Picture& canvas, const Pose& pose, double near, double far, double near_width,
               double far_width, Rgba colour) {
  const double widest = std::max(near_width, far_width) / 2;
  for_each_near(canvas, {pose.at(near), pose.at(far)}, widest, [&](Rgba& under, Spot spot) {
    const Spot local = pose.local(spot);
    if (std::abs(local.x) > widest + 1 || far <= near) return;
    const double half = (near_width + (far_width - near_width) *
                                          std::clamp((local.y - near) / (far - near), 0.0, 1.0)) /
                        2;
    paint(under, colour, overlap(local.x, -half, half) * overlap(local.y, near, far));
  });
}

void paint_disc(Picture& canvas, Spot centre, double diameter, Rgba colour) {
  for_each_near(canvas, {centre}, diameter / 2, [&](Rgba& under, Spot spot) {
    paint(under, colour, disc_cover(spot - centre, diameter));
  });
}

BandPainter::BandPainter(const Track& track, const Band& band, double radius, Size size)
    : track_(track), band_(band), middle_(radius - band.width / 2) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Spot spot{1.0 * x, 1.0 * y};
      const Track::Place place = track.locate(spot);
      const double cover = overlap(place.radius, radius - band.width, radius);
      if (cover == 0) continue;
      const double along =
          band.to > band.from ? (place.share - band.from) / (band.to - band.from) : 0;
      dots_.push_back({area({size.width, y}) + x, spot, place.share, track.length_at(place.radius),
                       cover, colour_along(band.colours, along)});
    }
  }
}

void BandPainter::paint_to(Picture& canvas, double end, std::optional<Rgba> instead) const {
  const bool ring = track_.is_closed() && band_.from == 0 && end == 1;
  const Spot first = track_.pose(band_.from).at(middle_);
  const Spot last = track_.pose(end).at(middle_);
  for (const Dot& each : dots_) {
    const double scale = each.dots_per_share;
    double cover =
        each.cover * (ring ? 1 : overlap(each.share * scale, band_.from * scale, end * scale));
    if (band_.round && cover < each.cover)
      cover = std::max({cover, disc_cover(each.spot - first, band_.width),
                        disc_cover(each.spot - last, band_.width)});
    paint(canvas.pixels[each.index], instead.value_or(each.colour), cover);
  }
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
  const auto carry = [](const Pose& from, const Pose& to, Spot spot) {
    const Spot local = from.local(spot);
    return to.at(local.y) + clockwise(to.up) * local.x;
  };
  const auto corner = [&](int x, int y) { return carry(rest_, pose, {1.0 * x, 1.0 * y}); };
  for_each_near(canvas,
                {corner(ink_.left, ink_.top), corner(ink_.right, ink_.top),
                 corner(ink_.left, ink_.bottom), corner(ink_.right, ink_.bottom)},
                1, [&](Rgba& under, Spot spot) {
                  const Spot source = carry(pose, rest_, spot);
                  if (source.x > ink_.left - 1 && source.x < ink_.right + 1 &&
                      source.y > ink_.top - 1 && source.y < ink_.bottom + 1)
                    paint(under, sample(source), 1);
                });
}

}  // namespace edipc::gauges
