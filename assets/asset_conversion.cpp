// From the files that a directive names to a record.
#include <fmt/core.h>

#include <algorithm>

#include "assets/asset.h"
#include "assets/conversion_steps.h"
#include "assets/fonts/rasterise.h"
#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/tiles.h"
#include "assets/gauges/gauge.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/reduce.h"
#include "assets/pictures/transform.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum AssetFormat;
using Files = std::vector<AssetFile>;

std::string name_of(const AssetFile& file) { return file.path.string(); }

int deepest(AssetFormat format) {
  if (format == kBlh || format == kBlv || format == kBh7Mono) return 1;
  if (format == kBh7Colour) return 4;
  return format == kPattern || format == kBorder ? 8 : 16;
}

/// Whether the options leave a picture that is in the display's format already as it is.
bool stays_unchanged(AssetFormat format, const Sprite& sprite, const PictureOptions& options) {
  const bool keyed = sprite.transparent.has_value();
  return options.fitted(sprite.extent()) == sprite.extent() &&
         sprite.depth <= std::min(options.max_depth, deepest(format)) &&
         (keyed ? options.alpha_threshold > 0 : options.make_transparent == 0) &&
         options.margin != Margin::kCutPlain && options.margin != Margin::kCutClear &&
         !(options.differences && format == kG16Animation);
}

std::optional<Asset> take_as_it_is(AssetFormat format, ByteView content,
                                   const PictureOptions& options) {
  const bool g16 = format == kG16Picture || format == kG16Button || format == kG16Animation;
  const bool bh7 = format == kBh7Mono || format == kBh7Colour;
  if (!(g16 && is_g16(content)) && !(bh7 && is_bh7(content))) return std::nullopt;
  const Sprite sprite = decode_asset(format, content);
  if (area(sprite.extent()) == 0) throw InputError("it holds no picture");
  if (!stays_unchanged(format, sprite, options)) return std::nullopt;
  if (options.rle != RleMode::kWherePays) return encode_asset(format, sprite, options.rle);
  return Asset{to_bytes(content), sprite.extent()};
}

/// How many frames count from a directive's only file.
std::size_t frames_wanted(AssetFormat format, ByteView content) {
  if (format == kG16Animation) return SIZE_MAX;
  const bool two_forms = format == kG16Button || format == kBorder;
  return (two_forms && is_g16(content)) || (format == kBh7Mono && is_bh7(content)) ? 2 : 1;
}

void drop_unused_palette_end(Sprite& sprite) {
  Pixel highest = sprite.transparent.value_or(0);
  for (const Frame& frame : sprite.frames) {
    highest = std::max(highest, std::ranges::max(frame.pixels));
  }
  if (sprite.depth != 1) sprite.palette.resize(highest + 1);
}

/// Whether there is anything to see in it but one colour.
bool has_shape(const Picture& picture) {
  constexpr int kVisibleDistance = 16 * 16;
  const Rgba first = picture.at(0, 0);
  for (std::size_t i = 1; i < area(picture.size); ++i) {
    const Rgba colour = picture.at(i);
    if ((colour.a == 0) != (first.a == 0) ||
        (colour.a != 0 && squared_distance(colour, first) > kVisibleDistance))
      return true;
  }
  return false;
}

/// A frame of an animation may well be empty; a picture, or a form of a button, may not.
bool lost_its_shape(const Sprite& sprite, const std::vector<bool>& had_shape, bool animation) {
  std::size_t lost = 0;
  for (std::size_t i = 0; i < had_shape.size(); ++i) {
    const std::vector<Pixel>& pixels = sprite.frames[i].pixels;
    if (had_shape[i] && std::ranges::adjacent_find(pixels, std::not_equal_to()) == pixels.end())
      ++lost;
  }
  return lost > 0 &&
         (!animation || lost == static_cast<std::size_t>(std::ranges::count(had_shape, true)));
}

Asset convert_pictures(AssetFormat format, const Files& files, PictureOptions options) {
  const bool tiles = format == kPattern || format == kBorder;
  if (tiles) {
    options.max_size.reset();
    options.margin = Margin::kKeep;
    options.dithering = Dithering::kNone;
  }
  std::vector<Picture> frames;
  std::size_t pixels = 0;
  bool from_g16 = false;
  Losses losses;
  for (const AssetFile& file : files) {
    const Bytes content = file.read();
    from_g16 |= is_g16(content);
    const std::size_t start = frames.size();
    const std::optional<Asset> ready = naming_file(name_of(file), [&] {
      std::optional<Asset> asset;
      if (files.size() == 1 && (asset = take_as_it_is(format, content, options))) return asset;
      for (Picture& picture :
           read_frames_for(file, content, options,
                           files.size() == 1 ? frames_wanted(format, content) : 1, losses)) {
        check_totals(frames.size() + 1, pixels += area(picture.size));
        frames.push_back(std::move(picture));
      }
      return asset;
    });
    if (ready) return *ready;
    for (std::size_t i = start; i < frames.size() && format != kG16Animation; ++i) {
      const Size size = frames[i].size;
      if (format == kPattern) require_size(file, size, kPatternSize, "a pattern must be");
      if (format == kBorder) require_size(file, size, kBorderSize, "a border must be");
      require_size(file, size, frames[0].size, "its partner " + name_of(files[0]) + " is");
    }
  }
  return naming_file(name_of(files[0]), [&] {
    std::vector<bool> had_shape(frames.size());
    std::transform(frames.begin(), frames.end(), had_shape.begin(), has_shape);
    if (prepare(frames, options)) {
      losses.push_back(
          {Loss::Kind::kEmptyPicture,
           name_of(files[0]) +
               ": most of it is too faint to be drawn, since the display has no alpha",
           "blend it onto its background with Matte or --matte, or lower the alpha threshold"});
    }
    // Cutting a margin may leave a plain block, which is no loss.
    for (std::size_t i = 0; i < frames.size(); ++i)
      had_shape[i] = had_shape[i] &&
                     (has_shape(frames[i]) || std::min(options.max_depth, deepest(format)) == 1);
    // A border's palette keeps its order even where the source is black and white.
    for (Picture& frame : frames) {
      if (format == kBorder) frame.depth = std::max(frame.depth, 4);
    }
    Sprite sprite =
        reduce(std::move(frames), std::min(options.max_depth, deepest(format)), options.dithering);
    if (lost_its_shape(sprite, had_shape, format == kG16Animation)) {
      add_once(losses, {Loss::Kind::kEmptyPicture,
                        fmt::format("{}: nothing of its shape is left at {} bit{} a pixel",
                                    name_of(files[0]), sprite.depth, sprite.depth == 1 ? "" : "s"),
                        "at one bit only what is dark is drawn, so draw it in black"});
    }
    if (tiles && !from_g16) drop_unused_palette_end(sprite);
    if (format == kG16Animation) sprite.first = 1;
    if (format == kG16Animation && options.differences) keep_only_differences(sprite);
    Asset asset = encode_asset(format, sprite, options.rle);
    asset.losses = losses;
    return asset;
  });
}

Asset convert_font(AssetFormat format, const AssetFile& file, RleMode rle) {
  const Bytes content = file.read();
  return naming_file(name_of(file), [&] {
    if (is_font_file(content))
      throw InputError("it is a typeface, but Font: takes FXT, G16 or FH7",
                       "draw it at a size with TextFont: 1, <file>, 16, or with WinFont");
    const Sprite font = read_bitmap_font(content);
    const bool ready = format == kFh7Font ? is_fh7(content) : is_g16(content);
    if (ready && rle == RleMode::kWherePays) return Asset{content, font.extent()};
    return encode_asset(format, font, rle);
  });
}

}  // namespace

Asset convert_asset(AssetFormat format, const Files& files, const PictureOptions& options) {
  if (format == kG16Font || format == kFh7Font) return convert_font(format, files[0], options.rle);
  if (format == kInstrument) return convert_instrument(files, options);
  if (gauges::is_gauge_name(files[0].path))
    throw InputError(name_of(files[0]) + ": a gauge describes an instrument",
                     "store it with 'Instrument:', or convert it to .i16 or .png");
  return convert_pictures(format, files, options);
}

std::map<int, Asset> convert_glyph_tiles(AssetFormat format, const AssetFile& file) {
  constexpr Size kGlyphPatternSize{16, 16};
  const Bytes content = file.read();
  const Sprite font = naming_file(name_of(file), [&] { return read_fxt(content); });
  const bool border = format == kGlyphBorder;
  std::map<int, Asset> tiles;
  for (int code = font.first; code <= font.last(); ++code) {
    const Frame* glyph = font.find(code);
    if (glyph == nullptr) continue;
    require_size(file, glyph->size, border ? kBorderSize : kGlyphPatternSize,
                 fmt::format("{} {} must be", border ? "border" : "pattern", code));
    tiles[code] = encode_asset(format, {.frames = {*glyph}});
  }
  return tiles;
}

std::vector<Picture> read_picture_file(const Path& name, ByteView content,
                                       const PictureOptions& options) {
  const std::string ending = to_lower(name.extension().string());
  if (ending != ".blh" && ending != ".blv") return read_pictures(content, options);
  try {
    ByteReader reader(content);
    const Sprite sprite = ending == ".blh" ? read_blh(reader) : read_blv(reader);
    if (reader.remaining() == 0) return to_pictures(sprite);
  } catch (const InputError&) {
    if (!as_text(content).starts_with("BM") && !as_text(content).starts_with("\x89PNG")) throw;
  }
  return read_pictures(content, options);
}

}  // namespace edipc
