// Gives the lengths that a gauge leaves open the values that fit its picture.
#pragma once

#include "assets/gauges/track.h"

namespace edipc::gauges {

/// Each is as the file gives it, or else the default; 0 for a part that the gauge lacks.
struct Layout {
  Layout(const Gauge& gauge, const Track& track, Size size);

  /// Outer edges.
  double scale_radius = 0;
  double arc_radius = 0;
  /// Its middle.
  double knob_radius = 0;
  double needle_length = 0;
  /// The outermost that any of them reaches.
  double outer_radius = 0;
  /// The arc's track lies over the whole of the ticks.
  bool ticks_hidden = false;
};

/// How far a disc reaches past the picture's edge; negative if it stays inside.
double overhang(Spot centre, double diameter, Size size);

/// From a spot to the farthest dot of the picture.
double farthest_corner(Spot from, Size size);

}  // namespace edipc::gauges
