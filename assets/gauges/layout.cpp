#include "assets/gauges/layout.h"

#include <algorithm>

namespace edipc::gauges {
namespace {

double usual_arc_radius(const Gauge& gauge, const Band& arc, const Track& track) {
  if (track.is_straight()) return arc.width / 2;
  // A knob on the arc must fit the picture too.
  const double knob = gauge.knob ? gauge.knob->outer_size() : 0;
  return track.usual_radius() - std::max(knob - arc.width, 0.0) / 2;
}

double usual_straight_needle(const Track& track, Size size) {
  constexpr int kLongest = 12;
  constexpr int kShortest = 4;
  for (int length = kLongest; length >= kShortest; --length) {
    const double at_start = overhang(track.pose(0).at(length), 0, size);
    const double at_end = overhang(track.pose(1).at(length), 0, size);
    if (std::max(at_start, at_end) <= 0.5) return length;
  }
  return kLongest;
}

/// Radii from the inner to the outer one.
using Ring = std::pair<double, double>;

/// Whether `track` leaves no more than a dot of the ticks of one size, or of a zone.
bool hides_a_mark(const Scale& scale, double radius, Ring track) {
  std::vector<double> depths = {scale.major.length, scale.minor.length};
  for (const Band& band : scale.bands) {
    if (!band.radius) depths.push_back(band.width);
  }
  return std::ranges::any_of(depths, [&](double depth) {
    const double covered = std::min(radius, track.second) - std::max(radius - depth, track.first);
    return covered > depth / 2 && depth - covered <= 1;
  });
}

}  // namespace

Layout::Layout(const Gauge& gauge, const Track& track, Size size) {
  constexpr double kGapToArc = 3;
  constexpr double kGapToNeedle = 4;
  const std::optional<double> given_radius = gauge.scale ? gauge.scale->radius : std::nullopt;
  scale_radius = given_radius.value_or(track.usual_radius());
  knob_radius = 0;
  if (gauge.knob && !track.is_straight())
    knob_radius = track.usual_radius() - gauge.knob->outer_size() / 2;

  if (gauge.needle) {
    const double usual =
        track.is_straight() ? usual_straight_needle(track, size) : scale_radius - kGapToNeedle;
    needle_length = gauge.needle->length.value_or(usual);
  }
  if (gauge.arc) {
    arc_radius = gauge.arc->radius.value_or(usual_arc_radius(gauge, *gauge.arc, track));
    knob_radius = arc_radius - gauge.arc->width / 2;
  }
  if (gauge.arc && gauge.arc_track && gauge.scale && !gauge.scale->turns) {
    const double inner = arc_radius - gauge.arc->width;
    const bool hidden = hides_a_mark(*gauge.scale, scale_radius, {inner, arc_radius});
    if (hidden && !given_radius) scale_radius = inner - kGapToArc;
    ticks_hidden = hidden && given_radius;
  }
  outer_radius = std::max({scale_radius, arc_radius, needle_length});
  if (gauge.knob) {
    knob_radius = gauge.knob->radius.value_or(knob_radius);
    outer_radius = std::max(outer_radius, knob_radius + gauge.knob->outer_size() / 2);
  }
}

double overhang(Spot centre, double diameter, Size size) {
  const double left = -0.5 - centre.x;
  const double top = -0.5 - centre.y;
  const double right = centre.x - (size.width - 0.5);
  const double bottom = centre.y - (size.height - 0.5);
  return std::max({left, top, right, bottom}) + diameter / 2;
}

double farthest_corner(Spot from, Size size) {
  return length_of(
      {std::max(from.x, size.width - 1 - from.x), std::max(from.y, size.height - 1 - from.y)});
}

}  // namespace edipc::gauges
