// Draws a gauge's zones, ticks and labels.
#pragma once

#include "assets/gauges/layout.h"
#include "assets/gauges/painting.h"
#include "assets/losses.h"

// Both add to `faults` what cannot be read. They throw InputError if the labels' font is not there
// or lacks a character, and past the limits on size.
namespace edipc::gauges {

struct ScaleSetting {
  const Gauge& gauge;
  const Scale& scale;
  const Track& track;
  const Layout& layout;
};

/// `over` holds what will be drawn over the labels.
void paint_still_scale(Picture& canvas, const ScaleSetting& setting, const Picture& over,
                       Losses& faults);

/// The whole dial, even where only a part of it shows in a `window` of the gauge's size.
Layer draw_turning_scale(Size window, const ScaleSetting& setting, Losses& faults);

}  // namespace edipc::gauges
