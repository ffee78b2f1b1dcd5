// Turns a gauge's description into an instrument.
#pragma once

#include <functional>

#include "assets/formats/instrument.h"
#include "assets/gauges/gauge.h"
#include "assets/options.h"

namespace edipc::gauges {

/// Frame 0 has all that stands still, and each step has a frame. Throws InputError.
Instrument render_gauge(const Gauge& gauge, const PictureOptions& options,
                        const std::function<Picture(const Path&)>& load);

}  // namespace edipc::gauges
