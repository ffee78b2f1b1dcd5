#include "assets/gauges/faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace edipc::gauges {
namespace {

constexpr double kToleratedOverhang = 1;

/// A disc, or with no diameter a spot, that travels along a part of the track.
struct Sweep {
  /// As Pose::local gives it.
  Spot place;
  double diameter = 0;
  double from = 0;
  double to = 1;
  int stops = 361;
};

class CutFinder {
 public:
  CutFinder(const Track& track, Size size) : track_(track), size_(size) {}

  void check(const std::string& part, std::initializer_list<Sweep> sweeps) {
    double worst = 0;
    for (const Sweep& sweep : sweeps) worst = std::max(worst, greatest_overhang(sweep));
    if (worst <= kToleratedOverhang) return;
    add(part,
        fmt::format("reaches {:.0f} dots past the picture's edge, and is cut", std::ceil(worst)),
        "make it smaller, move it or enlarge 'size'");
  }

  void check_band(const Band& band, double radius) {
    if (band.width == 0) return;
    const Spot middle{0, radius - band.width / 2};
    const double cap = band.round && !track_.is_closed() ? band.width : 0;
    check(band.name, {{{0, radius}, 0, band.from, band.to},
                      {{0, radius - band.width}, 0, band.from, band.to},
                      {middle, cap, band.from, band.to, 2}});
  }

  void add(const std::string& part, const std::string& cause, std::string remedy) {
    faults_.push_back(gauge_fault(part, cause, std::move(remedy)));
  }

  Losses take_faults() { return std::move(faults_); }

 private:
  [[nodiscard]] double greatest_overhang(const Sweep& sweep) const {
    double worst = 0;
    for (int i = 0; i < sweep.stops; ++i) {
      const Pose pose = track_.pose(sweep.from + (sweep.to - sweep.from) * i / (sweep.stops - 1));
      worst = std::max(worst, overhang(pose.global(sweep.place), sweep.diameter, size_));
    }
    return worst;
  }

  const Track& track_;
  Size size_;
  Losses faults_;
};

bool covers_band(const Band& later, const Band& band, double radius) {
  const double outer = band.radius.value_or(radius);
  const double later_outer = later.radius.value_or(radius);
  return band.width > 0 && later.from <= band.from && later.to >= band.to && later_outer >= outer &&
         later_outer - later.width <= outer - band.width;
}

void check_covered_bands(CutFinder& finder, const Scale& scale, double radius) {
  for (auto band = scale.bands.begin(); band != scale.bands.end(); ++band) {
    const auto covers = [&](const Band& later) { return covers_band(later, *band, radius); };
    if (std::any_of(band + 1, scale.bands.end(), covers))
      finder.add(band->name, "lies wholly under a later one",
                 "list it last, or give the other a 'to'");
  }
}

void check_scale(CutFinder& finder, const Scale& scale, double radius) {
  for (const Band& band : scale.bands) finder.check_band(band, band.radius.value_or(radius));
  if (scale.tick_length() == 0) return;
  const int stops = scale.tick_steps() + 1;
  finder.check(scale.name, {{{0, radius}, 0, 0, 1, stops},
                            {{0, radius - scale.tick_length()}, 0, 0, 1, stops}});
}

}  // namespace

Loss gauge_fault(const std::string& part, const std::string& cause, std::string remedy) {
  return {Loss::Kind::kGauge, part + ' ' + cause, std::move(remedy)};
}

Losses find_cut_parts(const Gauge& gauge, const Track& track, const Layout& layout, Size size) {
  CutFinder finder(track, size);
  const Spot pivot = track.pose(0).origin;
  if (const std::optional<Scale>& scale = gauge.scale) {
    const double innermost = layout.scale_radius - scale->tick_length();
    check_covered_bands(finder, *scale, layout.scale_radius);
    if (!scale->turns) check_scale(finder, *scale, layout.scale_radius);
    if (scale->turns && scale->tick_length() > 0 && innermost > farthest_corner(pivot, size))
      finder.add(scale->name, "turns outside the picture", "give it a smaller 'radius'");
    if (scale->tick_length() == 0 && scale->bands.empty() && !scale->labels)
      finder.add(scale->name, "has nothing to draw",
                 R"(give it "major": {}, "labels": {}, 'zones' or a 'line')");
    if (layout.ticks_hidden)
      finder.add(scale->name, "has ticks or zones under the arc's track",
                 "give it another 'radius'");
  }
  if (gauge.arc) finder.check_band(*gauge.arc, layout.arc_radius);
  if (const std::optional<Needle>& needle = gauge.needle) {
    const std::string& name = gauge.names.at("needle");
    const Sweep tip{{0, layout.needle_length}, 0, 0, 1, gauge.steps};
    const Sweep tail{{0, -needle->tail}, 0, 0, 1, gauge.steps};
    const Sweep hub{{}, needle->hub, 0, 1, 2};
    const bool pivot_is_inside = overhang(pivot, 2 * kToleratedOverhang, size) <= 0;
    if (layout.needle_length <= -needle->tail) {
      finder.add(name, "ends before it starts, and is not drawn", "give it a greater 'length'");
    } else if (pivot_is_inside || track.is_straight()) {
      finder.check(name, {tip, tail, hub});
    } else {
      finder.check(name, {tip});
    }
  }
  if (gauge.knob) {
    const Sweep knob{{0, layout.knob_radius}, gauge.knob->outer_size(), 0, 1, gauge.steps};
    finder.check(gauge.names.at("knob"), {knob});
  }
  return finder.take_faults();
}

Losses find_cut_tip(const Gauge& gauge, const Track& track, Spot tip, Size size) {
  CutFinder finder(track, size);
  finder.check(gauge.names.at("needle"), {{tip, 0, 0, 1, gauge.steps}});
  return finder.take_faults();
}

Losses find_unseen_parts(const Gauge& gauge, const Instrument& instrument, Rgba background) {
  const std::vector<Frame>& frames = instrument.sprite.frames;
  const std::vector<Pixel> nothing = {instrument.overlay_key()};
  const std::string remedy = "give it a 'colour' that differs from what lies under it";
  Losses faults;
  const auto is_empty = [&](const Frame& frame) { return frame.pixels == nothing; };
  if (std::all_of(frames.begin() + 1, frames.end(), is_empty))
    faults.push_back(gauge_fault("what moves", "cannot be seen at any step", remedy));
  if (!gauge.scale || gauge.scale->turns || !gauge.face.empty()) return faults;
  const Scale& scale = *gauge.scale;
  const bool on_zones = !scale.bands.empty();
  if (on_zones) return faults;
  const auto is_unseen = [&](Rgba colour) { return to_rgb565(colour) == to_rgb565(background); };
  if (scale.labels && is_unseen(scale.labels->colour))
    faults.push_back(gauge_fault(scale.labels->name, "has the background's colour", remedy));
  if (scale.major.count > 0 && is_unseen(scale.major.colour))
    faults.push_back(gauge_fault(scale.name, "has ticks of the background's colour", remedy));
  return faults;
}

std::vector<Point> find_trails(const Instrument& instrument) {
  const std::vector<Frame>& frames = instrument.sprite.frames;
  const Frame& background = frames[0];
  const Pixel key = instrument.overlay_key();
  if (std::ranges::find(background.pixels, key) == background.pixels.end()) return {};
  Frame times_drawn = Frame::filled(background.size, 0);
  for (const Frame& frame : std::span(frames).subspan(1)) {
    for (int y = 0; y < frame.size.height; ++y) {
      for (int x = 0; x < frame.size.width; ++x) {
        if (frame.at(x, y) != key) ++times_drawn.at(frame.offset.x + x, frame.offset.y + y);
      }
    }
  }
  std::vector<Point> trails;
  for (int y = 0; y < background.size.height; ++y) {
    for (int x = 0; x < background.size.width; ++x) {
      const std::size_t times = times_drawn.at(x, y);
      if (background.at(x, y) == key && times > 0 && times < frames.size() - 1)
        trails.push_back({x, y});
    }
  }
  return trails;
}

}  // namespace edipc::gauges
