// From the files that a directive names to a record.
#include <fmt/core.h>

#include <algorithm>

#include "assets/asset.h"
#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/instrument.h"
#include "assets/formats/tiles.h"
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

void require_size(const AssetFile& file, Size size, Size wanted, const std::string& reason) {
  if (size == wanted) return;
  throw InputError(fmt::format("{}: it is {}x{}, but {} {}x{}", name_of(file), size.width,
                               size.height, reason, wanted.width, wanted.height));
}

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
  for (const AssetFile& file : files) {
    const Bytes content = file.read();
    from_g16 |= is_g16(content);
    const std::size_t start = frames.size();
    const std::optional<Asset> ready = naming_file(name_of(file), [&] {
      std::optional<Asset> asset;
      if (files.size() == 1 && (asset = take_as_it_is(format, content, options))) return asset;
      std::vector<Picture> read = read_picture_file(file.path, content, options);
      read.resize(std::min(read.size(), files.size() == 1 ? frames_wanted(format, content) : 1));
      for (Picture& picture : read) {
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
    prepare(frames, options);
    // A border's palette keeps its order even where the source is black and white.
    for (Picture& frame : frames) {
      if (format == kBorder) frame.depth = std::max(frame.depth, 4);
    }
    Sprite sprite =
        reduce(std::move(frames), std::min(options.max_depth, deepest(format)), options.dithering);
    if (tiles && !from_g16) drop_unused_palette_end(sprite);
    if (format == kG16Animation) sprite.first = 1;
    if (format == kG16Animation && options.differences) keep_only_differences(sprite);
    return encode_asset(format, sprite, options.rle);
  });
}

Asset convert_instrument(const Files& files, const PictureOptions& options) {
  const Bytes first = files[0].read();
  const std::string first_name = name_of(files[0]);
  if (files.size() == 1 && is_i16_file(first)) {
    return naming_file(first_name, [&] {
      const ByteView record = i16_record(first);
      return Asset{to_bytes(record), decode_i16(record).sprite.extent()};
    });
  }
  if (files.size() > 256) {
    throw InputError(fmt::format("an instrument has at most 256 pictures, not {}", files.size()));
  }
  const auto read = [](const AssetFile& file, ByteView content) {
    return naming_file(name_of(file), [&] { return std::move(read_pictures(content)[0]); });
  };
  const Picture background = read(files[0], first);
  const std::string reason = "the background " + first_name + " is";
  const Instrument instrument = make_instrument(files.size(), [&](std::size_t i) {
    Picture picture = i == 0 ? background : read(files[i], files[i].read());
    require_size(files[i], picture.size, background.size, reason);
    return picture;
  });
  return {encode_i16(instrument, options.rle), background.size};
}

Asset convert_font(AssetFormat format, const AssetFile& file, RleMode rle) {
  const Bytes content = file.read();
  return naming_file(name_of(file), [&] {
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
