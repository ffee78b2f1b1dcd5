#include "assets/gauges/scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "assets/gauges/bands.h"
#include "assets/gauges/faults.h"
#include "assets/gauges/labels.h"
#include "support/error.h"

namespace edipc::gauges {
namespace {

constexpr double kLabelGap = 5;

/// Ticks that lie many times over each other show nothing, and would take minutes.
void limit_tick_area(const Scale& scale, Size size) {
  constexpr double kMostDots = 100e6;
  const double diagonal = farthest_corner({}, size);
  const auto dots_of = [&](const Ticks& ticks) {
    return std::min(ticks.length, diagonal) * std::min(ticks.width + 2, diagonal);
  };
  if (scale.major.count * dots_of(scale.major) + scale.tick_steps() * dots_of(scale.minor) <=
      kMostDots)
    return;
  throw InputError(scale.name + " has ticks that cover more than 100 million dots together",
                   "take fewer or smaller ticks");
}

void paint_marks(Picture& canvas, const Scale& scale, const Track& track, double radius) {
  limit_tick_area(scale, canvas.size);
  paint_bands(canvas, track, scale.bands, radius);
  const int per_major = std::max(scale.minor.count, 1);
  const int steps = scale.tick_steps();
  const int count = track.is_closed() ? steps : steps + 1;
  for (int i = 0; i < count; ++i) {
    const bool is_major = scale.major.count > 0 && i % per_major == 0;
    const Ticks& ticks = is_major ? scale.major : scale.minor;
    const Bar bar{radius - ticks.length, radius, ticks.width, ticks.width};
    paint_bar(canvas, track.pose(1.0 * i / steps), bar, ticks.colour);
  }
}

/// The places that the labels may take, the best first.
std::vector<Rail> rails_for(const ScaleSetting& setting, const Labels& labels) {
  if (labels.radius) return {{*labels.radius, Rail::Side::kCentred}};
  const Layout& layout = setting.layout;
  const double inside_ticks = layout.scale_radius - setting.scale.tick_length();
  std::vector<Rail> rails = {{inside_ticks - kLabelGap, Rail::Side::kInside}};
  if (const std::optional<Band>& arc = setting.gauge.arc) {
    const double inside_arc = layout.arc_radius - arc->width;
    if (inside_arc < inside_ticks) rails.push_back({inside_arc - kLabelGap, Rail::Side::kInside});
  }
  if (setting.track.is_straight())
    rails.push_back({layout.outer_radius + kLabelGap, Rail::Side::kOutside});
  return rails;
}

void add_label_faults(Losses& faults, const Labels& labels, const Losses& found) {
  faults.insert(faults.end(), found.begin(), found.end());
  if (labels.left_out.empty()) return;
  faults.push_back(gauge_fault(
      labels.name,
      fmt::format(
          "has its last text, \"{}\", left out, since on a full circle it lies on the first",
          labels.left_out),
      "remove it"));
}

/// From the pivot to the farthest of the zones and ticks.
double reach_of_marks(const Scale& scale, double radius) {
  const double half_tick = std::max(scale.major.width, scale.minor.width) / 2;
  const double tick_end = std::max(std::abs(radius), std::abs(radius - scale.tick_length()));
  double reach = length_of({half_tick, tick_end});
  for (const Band& band : scale.bands) reach = std::max(reach, band.radius.value_or(radius));
  return reach;
}

/// The window, grown to hold a circle about the pivot.
Rect dial_area(Size window, Spot pivot, double reach) {
  const auto down = [](double value) { return static_cast<int>(std::floor(value)); };
  const auto up = [](double value) { return static_cast<int>(std::ceil(value)); };
  const Rect circle{down(pivot.x - reach), down(pivot.y - reach), up(pivot.x + reach),
                    up(pivot.y + reach)};
  return Rect::at({}, window).joined_with(circle);
}

}  // namespace

void paint_still_scale(Picture& canvas, const ScaleSetting& setting, const Picture& over,
                       Losses& faults) {
  paint_marks(canvas, setting.scale, setting.track, setting.layout.scale_radius);
  const std::optional<Labels>& labels = setting.scale.labels;
  if (!labels) return;
  LabelSetter setter(*labels, setting.track);
  add_label_faults(faults, *labels, setter.place_still(rails_for(setting, *labels), over));
  setter.paint_onto(canvas, {});
}

Layer draw_turning_scale(Size window, const ScaleSetting& setting, Losses& faults) {
  constexpr int kLargestDial = 4096;
  const Scale& scale = setting.scale;
  const Track circle = setting.track.full_circle();
  const Spot pivot = circle.pose(0).origin;
  double reach = reach_of_marks(scale, setting.layout.scale_radius);
  std::optional<LabelSetter> setter;
  if (scale.labels) {
    setter.emplace(*scale.labels, circle);
    const Rail rail = rails_for(setting, *scale.labels)[0];
    add_label_faults(faults, *scale.labels, setter->place_turning(rail, window));
    reach = std::max(reach, setter->reach());
  }
  const Rect dial = dial_area(window, pivot, std::min(reach, farthest_corner(pivot, window) + 1));
  if (std::max(dial.width(), dial.height()) > kLargestDial) {
    throw InputError(fmt::format("{} turns on a dial of {}x{} dots, past the limit of {} a side",
                                 scale.name, dial.width(), dial.height(), kLargestDial),
                     "give it a smaller 'radius', and bring the 'pivot' nearer");
  }
  const Point shift{-dial.left, -dial.top};
  const Track shifted = circle.moved_by({1.0 * shift.x, 1.0 * shift.y});
  Picture picture = Picture::filled(dial.size(), kClear);
  paint_marks(picture, scale, shifted, setting.layout.scale_radius);
  if (setter) setter->paint_onto(picture, shift);
  return {std::move(picture), shifted.pose(0)};
}

}  // namespace edipc::gauges
