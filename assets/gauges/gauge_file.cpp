#include "assets/gauges/gauge_file.h"

#include "assets/conversion_steps.h"
#include "assets/gauges/render.h"
#include "support/error.h"

namespace edipc::gauges {
namespace {

Bytes encode_gauge(const Instrument& instrument, RleMode rle) {
  try {
    return encode_i16(instrument, rle == RleMode::kWherePays ? RleMode::kShortest : rle);
  } catch (const InputError& too_large) {
    throw InputError(too_large.what(), "take fewer 'steps', or a smaller size");
  }
}

}  // namespace

GaugeFile read_gauge_file(const AssetFile& file, const Context& context) {
  const Bytes content = file.read();
  return naming_file(file.path.string(), [&] {
    return GaugeFile{file.path, read_gauge(content, file.path.parent_path(), context)};
  });
}

Asset convert_gauge(const GaugeFile& file, const PictureOptions& options) {
  Losses losses;
  const auto load = [&](const Path& path) { return read_whole({path}, options, losses); };
  const std::string name = file.path.string();
  const RenderedGauge rendered =
      naming_file(name, [&] { return render_gauge(file.gauge, options, load); });
  for (const Loss& fault : rendered.faults)
    losses.push_back({fault.kind, name + ": " + fault.message, fault.remedy});
  return {
      .record = naming_file(name, [&] { return encode_gauge(rendered.instrument, options.rle); }),
      .size = rendered.instrument.sprite.frames[0].size,
      .losses = losses,
      .counter_clockwise = !file.gauge.line && file.gauge.to < file.gauge.from};
}

}  // namespace edipc::gauges
