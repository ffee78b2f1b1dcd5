// From an I16, a gauge or a series of pictures to an instrument's record.
#include <fmt/core.h>

#include "assets/conversion_steps.h"
#include "assets/formats/instrument.h"
#include "assets/gauges/gauge_file.h"
#include "assets/pictures/matte.h"
#include "support/error.h"

namespace edipc {
namespace {

/// What lies under a later picture is the first, where that is opaque.
void apply_matte(Picture& picture, const Picture* background, Rgba matte) {
  picture.drop_palette();
  for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
    const bool covered = background != nullptr && background->at(i).a == 255;
    picture.pixels[i] = blend_onto_matte(picture.pixels[i], covered ? background->at(i) : matte);
  }
}

}  // namespace

Asset convert_instrument(const std::vector<AssetFile>& files, const PictureOptions& options) {
  const Bytes first = files[0].read();
  const std::string first_name = files[0].path.string();
  if (gauges::is_gauge_name(files[0].path)) {
    if (files.size() > 1)
      throw InputError(first_name + ": a gauge is a whole instrument, and takes no other file");
    return gauges::convert_gauge(gauges::read_gauge_file(files[0], {}), options);
  }
  if (files.size() == 1 && is_i16_file(first)) {
    return naming_file(first_name, [&] {
      const ByteView record = i16_record(first);
      return Asset{to_bytes(record), decode_i16(record).sprite.extent()};
    });
  }
  if (files.size() > 256)
    throw InputError(fmt::format("an instrument has at most 256 pictures, not {}", files.size()));
  std::vector<Losses> losses(files.size());
  Picture background = read_whole(files[0], options, losses[0]);
  if (options.matte) apply_matte(background, nullptr, *options.matte);
  const std::string reason = "the background " + first_name + " is";
  const Instrument instrument = make_instrument(files.size(), [&](std::size_t i) {
    if (i == 0) return background;
    Picture picture = read_whole(files[i], options, losses[i]);
    require_size(files[i], picture.size, background.size, reason);
    if (options.matte) apply_matte(picture, &background, *options.matte);
    return picture;
  });
  Asset asset{encode_i16(instrument, options.rle), background.size};
  for (const Losses& own : losses) {
    for (const Loss& loss : own) add_once(asset.losses, loss);
  }
  return asset;
}

}  // namespace edipc
