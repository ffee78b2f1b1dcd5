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

bool is_tile(AssetFormat format) { return format == kPattern || format == kBorder; }

bool is_plain(const Frame& frame) {
  return std::ranges::adjacent_find(frame.pixels, std::not_equal_to()) == frame.pixels.end();
}

/// Takes the pictures of one directive through the steps of their conversion.
class PictureConversion {
 public:
  PictureConversion(AssetFormat format, const Files& files, const PictureOptions& options)
      : format_(format), files_(files), options_(options) {
    if (!is_tile(format)) return;
    options_.max_size.reset();
    options_.margin = Margin::kKeep;
    options_.dithering = Dithering::kNone;
  }

  Asset run() {
    for (const AssetFile& file : files_) {
      const Bytes content = file.read();
      if (files_.size() == 1) {
        std::optional<Asset> ready =
            naming_file(name_of(file), [&] { return take_as_it_is(format_, content, options_); });
        if (ready) return std::move(*ready);
      }
      const std::size_t start = frames_.size();
      naming_file(name_of(file), [&] { add_frames(file, content); });
      for (const Picture& frame : std::span(frames_).subspan(start)) check_size(file, frame.size);
    }
    return naming_file(name_of(files_[0]), [&] { return encode(); });
  }

 private:
  void add_frames(const AssetFile& file, ByteView content) {
    from_g16_ = from_g16_ || is_g16(content);
    const std::size_t wanted = files_.size() == 1 ? frames_wanted(format_, content) : 1;
    for (Picture& picture : read_frames_for(file, content, options_, wanted, losses_)) {
      pixels_ += area(picture.size);
      check_totals(frames_.size() + 1, pixels_);
      frames_.push_back(std::move(picture));
    }
  }

  void check_size(const AssetFile& file, Size size) const {
    if (format_ == kG16Animation) return;
    if (format_ == kPattern) require_size(file, size, kPatternSize, "a pattern must be");
    if (format_ == kBorder) require_size(file, size, kBorderSize, "a border must be");
    require_size(file, size, frames_[0].size, "its partner " + name_of(files_[0]) + " is");
  }

  Asset encode() {
    const int depth = std::min(options_.max_depth, deepest(format_));
    std::vector<std::size_t> shaped;
    for (std::size_t i = 0; i < frames_.size(); ++i) {
      if (has_shape(frames_[i])) shaped.push_back(i);
    }
    if (prepare(frames_, options_)) warn_of_faintness();
    // Cutting a margin may leave a plain block, which is no loss.
    if (depth > 1) std::erase_if(shaped, [&](std::size_t i) { return !has_shape(frames_[i]); });
    // A border's palette keeps its order even where the source is black and white.
    for (Picture& frame : frames_) {
      if (format_ == kBorder) frame.depth = std::max(frame.depth, 4);
    }

    Sprite sprite = reduce(std::move(frames_), depth, options_.dithering);
    warn_of_lost_shapes(sprite, shaped);
    if (is_tile(format_) && !from_g16_) drop_unused_palette_end(sprite);
    if (format_ == kG16Animation) sprite.first = 1;
    if (format_ == kG16Animation && options_.differences) keep_only_differences(sprite);
    Asset asset = encode_asset(format_, sprite, options_.rle);
    asset.losses = losses_;
    return asset;
  }

  void warn_of_faintness() {
    losses_.push_back(
        {Loss::Kind::kEmptyPicture,
         name_of(files_[0]) +
             ": most of it is too faint to be drawn, since the display has no alpha",
         "blend it onto its background with Matte or --matte, or lower the alpha threshold"});
  }

  /// `shaped` has the frames in which there was something to see. A frame of an animation may well
  /// end up empty; a picture, or a form of a button, may not.
  void warn_of_lost_shapes(const Sprite& sprite, const std::vector<std::size_t>& shaped) {
    const auto lost =
        std::ranges::count_if(shaped, [&](std::size_t i) { return is_plain(sprite.frames[i]); });
    if (lost == 0 || (format_ == kG16Animation && lost < std::ssize(shaped))) return;
    add_once(losses_, {Loss::Kind::kEmptyPicture,
                       fmt::format("{}: nothing of its shape is left at {} bit{} a pixel",
                                   name_of(files_[0]), sprite.depth, sprite.depth == 1 ? "" : "s"),
                       "at one bit only what is dark is drawn, so draw it in black"});
  }

  AssetFormat format_;
  const Files& files_;
  PictureOptions options_;
  std::vector<Picture> frames_;
  std::size_t pixels_ = 0;
  bool from_g16_ = false;
  Losses losses_;
};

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
  return PictureConversion(format, files, options).run();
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
