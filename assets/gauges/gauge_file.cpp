#include "assets/gauges/gauge_file.h"

#include "assets/conversion_steps.h"
#include "assets/gauges/render.h"
#include "support/error.h"

namespace edipc::gauges {

GaugeFile read_gauge_file(const AssetFile& file, const Context& context) {
  const Bytes content = file.read();
  return naming_file(file.path.string(), [&] {
    return GaugeFile{file.path, read_gauge(content, file.path.parent_path(), context)};
  });
}

Asset convert_gauge(const GaugeFile& file, const PictureOptions& options) {
  Losses losses;
  const auto load = [&](const Path& path) { return read_whole({path}, options, losses); };
  const RleMode rle = options.rle == RleMode::kWherePays ? RleMode::kShortest : options.rle;
  return naming_file(file.path.string(), [&] {
    const Instrument instrument = render_gauge(file.gauge, options, load);
    return Asset{encode_i16(instrument, rle), instrument.sprite.frames[0].size, losses};
  });
}

}  // namespace edipc::gauges
