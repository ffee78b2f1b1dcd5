// From a .gauge file to an instrument's record.
#pragma once

#include "assets/asset.h"
#include "assets/gauges/gauge.h"

namespace edipc::gauges {

/// A file that has been read, and its constants evaluated. It no longer needs its context.
struct GaugeFile {
  Path path;
  Gauge gauge;
};

/// Errors of both name the file.
GaugeFile read_gauge_file(const AssetFile& file, const Context& context);
Asset convert_gauge(const GaugeFile& file, const PictureOptions& options);

}  // namespace edipc::gauges
