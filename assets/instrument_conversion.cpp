// From an I16, a gauge or a series of pictures to an instrument's record.
#include <fmt/core.h>

#include "assets/conversion_steps.h"
#include "assets/gauges/render.h"
#include "assets/pictures/transform.h"
#include "support/error.h"

namespace edipc {
namespace {

/// Instruments are never shrunk or keyed, so of the options only those about colours count.
Picture read_whole(const AssetFile& file, const PictureOptions& options, Losses& losses) {
  const Bytes content = file.read();
  return naming_file(file.path.string(), [&] {
    return std::move(
        read_frames_for(file, content, {.convert_profile = options.convert_profile}, 1, losses)[0]);
  });
}

Asset convert_gauge(const AssetFile& file, ByteView content, const PictureOptions& options) {
  Losses losses;
  return naming_file(file.path.string(), [&] {
    const Instrument instrument =
        gauges::render_gauge(gauges::read_gauge(content, file.path.parent_path()), options,
                             [&](const Path& path) { return read_whole({path}, options, losses); });
    return Asset{encode_i16(instrument,
                            options.rle == RleMode::kWherePays ? RleMode::kShortest : options.rle),
                 instrument.sprite.frames[0].size, losses};
  });
}

/// What lies under a later picture is the first, where that is opaque.
void apply_matte(Picture& picture, const Picture* background, Rgba matte) {
  picture.drop_palette();
  for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
    const bool covered = background != nullptr && background->at(i).a == 255;
    picture.pixels[i] = blend_onto_matte(picture.pixels[i], covered ? background->at(i) : matte);
  }
}

}  // namespace

std::vector<Path> files_named_by(const Path& file) {
  if (!gauges::is_gauge_name(file)) return {};
  const Bytes content = read_file(file);
  return naming_file(file.string(),
                     [&] { return gauges::read_gauge(content, file.parent_path()).files(); });
}

Asset convert_instrument(const std::vector<AssetFile>& files, const PictureOptions& options) {
  const Bytes first = files[0].read();
  const std::string first_name = files[0].path.string();
  if (gauges::is_gauge_name(files[0].path)) {
    if (files.size() > 1)
      throw InputError(first_name + ": a gauge is a whole instrument, and takes no other file");
    return convert_gauge(files[0], first, options);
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
