// Turns a gauge's description into an instrument.
#pragma once

#include <functional>

#include "assets/formats/instrument.h"
#include "assets/gauges/gauge.h"
#include "assets/losses.h"
#include "assets/options.h"

namespace edipc::gauges {

struct RenderedGauge {
  /// Frame 0 has all that stands still, and each step has a frame.
  Instrument instrument;
  /// They name the line and the key, but not the file.
  Losses faults;
};

/// Throws InputError.
RenderedGauge render_gauge(const Gauge& gauge, const PictureOptions& options,
                           const std::function<Picture(const Path&)>& load);

}  // namespace edipc::gauges
