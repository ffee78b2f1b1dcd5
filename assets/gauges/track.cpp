#include "assets/gauges/track.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace edipc::gauges {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

double wrapped(double degrees) { return degrees - 360 * std::floor(degrees / 360); }

}  // namespace

double length_of(Spot way) { return std::sqrt(dot(way, way)); }

Spot heading(double degrees) {
  const double quarters = std::round(wrapped(degrees) / 90);
  const double x = (wrapped(degrees) - 90 * quarters) * kRadiansPerDegree;
  double sine = 1;
  double cosine = 1;
  for (int n = 14; n > 0; n -= 2) {
    sine = 1 - sine * x * x / (n * (n + 1));
    cosine = 1 - cosine * x * x / (n * (n - 1));
  }
  Spot way{sine * x, -cosine};
  for (int i = 0; i < static_cast<int>(quarters); ++i) way = clockwise(way);
  return way;
}

double degrees_of(Spot way) {
  const double length = length_of(way);
  if (length == 0) return 0;
  // Halving the angle twice makes the series short.
  double tangent = std::abs(way.x) / (length + std::abs(way.y));
  tangent /= 1 + std::sqrt(1 + tangent * tangent);
  double sum = 0;
  for (int n = 21; n > 0; n -= 2) sum = 1.0 / n - sum * tangent * tangent;
  const double from_upright = 4 * sum * tangent / kRadiansPerDegree;
  const double on_the_right = way.y <= 0 ? from_upright : 180 - from_upright;
  return way.x >= 0 ? on_the_right : 360 - on_the_right;
}

Track::Track(const Gauge& gauge, Size size)
    : straight_(gauge.line.has_value()),
      origin_(gauge.line ? gauge.line->first : gauge.pivot.value_or(middle_of(size))),
      from_(gauge.from),
      sweep_(gauge.to - gauge.from) {
  if (gauge.line) {
    way_ = gauge.line->second - origin_;
    return;
  }
  usual_radius_ = std::max(size.width, size.height) * 100.0;
  for (int i = 0; i <= 72; ++i) {
    const Spot up = pose(i / 72.0).up;
    if (std::abs(up.x) > 1e-6)
      usual_radius_ = std::min(usual_radius_, ((up.x > 0 ? size.width - 1 : 0) - origin_.x) / up.x);
    if (std::abs(up.y) > 1e-6)
      usual_radius_ =
          std::min(usual_radius_, ((up.y > 0 ? size.height - 1 : 0) - origin_.y) / up.y);
  }
  usual_radius_ = std::max(usual_radius_ - 1, 1.0);
}

Pose Track::pose(double share) const {
  if (straight_) return {origin_ + way_ * share, clockwise(way_) * (-1 / length_of(way_))};
  return {origin_, heading(from_ + sweep_ * share)};
}

Track::Place Track::locate(Spot spot) const {
  if (straight_) {
    const Spot local = pose(0).local(spot);
    return {local.x / length_of(way_), local.y};
  }
  // The gap between the ends is shared between them.
  const double middle = from_ + sweep_ / 2;
  return {0.5 + (wrapped(degrees_of(spot - origin_) - middle + 180) - 180) / sweep_,
          length_of(spot - origin_)};
}

double Track::radius_of(Spot spot) const {
  return straight_ ? pose(0).local(spot).y : length_of(spot - origin_);
}

double Track::length_at(double radius) const {
  return straight_ ? length_of(way_) : std::abs(sweep_ * radius) * kRadiansPerDegree;
}

Track Track::full_circle() const {
  Track circle = *this;
  circle.from_ = 0;
  circle.sweep_ = 360;
  return circle;
}

Track Track::moved_by(Spot way) const {
  Track moved = *this;
  moved.origin_ = origin_ + way;
  return moved;
}

Track::Touch Track::for_touch() const {
  constexpr double kHalfSweep = 5;
  if (!straight_) return {origin_, from_, from_ + sweep_};
  const double facing = std::round(degrees_of(pose(0).up));
  const Spot edge = heading(kHalfSweep);
  return {pose(0.5).origin + heading(facing) * (length_of(way_) / 2 * edge.y / edge.x),
          facing - kHalfSweep, facing + kHalfSweep};
}

}  // namespace edipc::gauges
