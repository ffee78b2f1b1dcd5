#include <fmt/core.h>

#include <algorithm>

#include "assets/pictures/files/picture_files.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kTgaHeaderBytes = 18;
constexpr std::size_t kFooterBytes = 26;
constexpr std::size_t kAttributesTypeField = 494;

enum Type { kMapped = 1, kTrueColour = 2, kGrey = 3 };
enum class Alpha { kNone, kStraight, kPremultiplied };

struct TgaHeader {
  explicit TgaHeader(ByteReader& reader)
      : id_bytes(reader.u8()),
        has_map(reader.u8()),
        type_field(reader.u8()),
        map_first(reader.u16()),
        map_entries(reader.u16()),
        map_depth(reader.u8()),
        origin(reader.u32()),
        width(reader.u16()),
        height(reader.u16()),
        depth(reader.u8()),
        descriptor(reader.u8()) {}

  [[nodiscard]] int type() const { return type_field & ~8; }
  [[nodiscard]] bool rle() const { return (type_field & 8) != 0; }
  [[nodiscard]] bool right_to_left() const { return (descriptor & 0x10) != 0; }
  [[nodiscard]] bool top_down() const { return (descriptor & 0x20) != 0; }
  [[nodiscard]] int alpha_bits() const { return descriptor & 15; }

  int id_bytes, has_map, type_field, map_first, map_entries, map_depth;
  std::uint32_t origin;
  int width, height, depth, descriptor;
};

bool is_colour_depth(int depth) { return depth == 15 || depth == 16 || depth == 24 || depth == 32; }

std::size_t bytes_for(int depth) { return (depth + 7) / 8; }

// Spare bits are alpha only if the extension area, or else the header, says so.
Alpha alpha_meaning(ByteView file, const TgaHeader& header) {
  using namespace std::string_view_literals;
  if (file.size() >= kFooterBytes && as_text(file).ends_with("TRUEVISION-XFILE.\0"sv)) {
    if (const std::size_t extension = ByteReader(file.last(kFooterBytes)).u32(); extension != 0) {
      const int attributes = ByteReader(file, extension + kAttributesTypeField).u8();
      if (attributes == 4) return Alpha::kPremultiplied;
      return attributes == 3 ? Alpha::kStraight : Alpha::kNone;
    }
  }
  // The header counts a pixel's spare bits, so a palette declares its alpha by its depth.
  const bool declared =
      header.alpha_bits() > 0 || (header.type() == kMapped && header.map_depth == 32);
  return declared ? Alpha::kStraight : Alpha::kNone;
}

enum class TgaPixel { kColour, kGreyLevel };

Rgba to_colour(ByteView bytes, int depth, TgaPixel kind, Alpha alpha) {
  Rgba colour;
  if (kind == TgaPixel::kGreyLevel) {
    colour = rgba(bytes[0], bytes[0], bytes[0], depth == 16 ? bytes[1] : 255);
  } else if (depth <= 16) {
    const int value = bytes[0] | bytes[1] << 8;
    const auto widen = [&](int shift) { return ((value >> shift & 31) * 255 + 15) / 31; };
    colour = rgba(widen(10), widen(5), widen(0), depth == 15 || value >= 0x8000 ? 255 : 0);
  } else {
    colour = rgba(bytes[2], bytes[1], bytes[0], depth == 32 ? bytes[3] : 255);
  }
  if (alpha == Alpha::kNone) colour.a = 255;
  if (alpha == Alpha::kPremultiplied && colour.a > 0) {
    const auto undo = [&](int value) { return std::min(255, value * 255 / colour.a); };
    colour = rgba(undo(colour.r), undo(colour.g), undo(colour.b), colour.a);
  }
  return colour;
}

Bytes read_stored_pixels(ByteReader& reader, const TgaHeader& header, std::size_t count) {
  const std::size_t unit = bytes_for(header.depth);
  if (!header.rle()) return to_bytes(reader.take(count * unit));
  Bytes stored;
  while (stored.size() < count * unit) {
    const int code = reader.u8();
    const std::size_t units = (code & 127) + 1;
    if (stored.size() + units * unit > count * unit) {
      throw InputError(
          fmt::format("the RLE data at offset {} overruns the picture", reader.offset() - 1));
    }
    const bool repeat = code >= 128;
    const ByteView data = reader.take(repeat ? unit : units * unit);
    for (std::size_t i = 0; i < (repeat ? units : 1); ++i) append(stored, data);
  }
  return stored;
}

}  // namespace

bool looks_like_tga(ByteView file) {
  if (file.size() < kTgaHeaderBytes) return false;
  ByteReader reader(file);
  const TgaHeader header(reader);
  if (header.has_map > 1 || header.descriptor >= 0x40) return false;
  if (header.has_map == 1 && !is_colour_depth(header.map_depth)) return false;
  if (header.type() == kTrueColour) return is_colour_depth(header.depth);
  const bool known = header.type() == kGrey || (header.type() == kMapped && header.has_map == 1);
  return known && (header.depth == 8 || header.depth == 16);
}

Picture read_tga(ByteView file) {
  if (!looks_like_tga(file)) throw InputError("the TGA header is damaged");
  ByteReader reader(file);
  const TgaHeader header(reader);
  const TgaPixel kind = header.type() == kGrey ? TgaPixel::kGreyLevel : TgaPixel::kColour;
  const Alpha alpha = alpha_meaning(file, header);
  Picture picture{.size = checked_size(header.width, header.height)};
  reader.take(header.id_bytes);
  std::vector<Rgba> map(header.has_map * header.map_entries);
  for (Rgba& colour : map)
    colour = to_colour(reader.take(bytes_for(header.map_depth)), header.map_depth,
                       TgaPixel::kColour, alpha);
  if (header.alpha_bits() == 0 && std::ranges::all_of(map, [](Rgba c) { return c.a == 0; })) {
    for (Rgba& colour : map) colour.a = 255;
  }
  const Bytes stored = read_stored_pixels(reader, header, area(picture.size));

  const bool mapped = header.type() == kMapped;
  if (header.depth == 8) {
    picture.depth = 8;
    picture.palette = mapped ? map : grey_palette(8);
    picture.grey = !mapped;
    if (picture.palette.size() > 256) picture.palette.resize(256);
  } else if (header.type() == kTrueColour && header.depth <= 16) {
    picture.depth = 16;
  }
  const std::size_t unit = bytes_for(header.depth);
  for (int y = 0; y < header.height; ++y) {
    const std::size_t row = header.top_down() ? y : header.height - 1 - y;
    for (int x = 0; x < header.width; ++x) {
      const int column = header.right_to_left() ? header.width - 1 - x : x;
      const ByteView value = ByteView(stored).subspan((row * header.width + column) * unit, unit);
      const int index =
          mapped ? static_cast<int>(ByteReader(value).le(unit)) - header.map_first : 0;
      if (mapped && (index < 0 || index >= std::ssize(map))) {
        throw InputError(fmt::format("a pixel uses colour {}, which the palette lacks",
                                     index + header.map_first));
      }
      if (picture.indexed()) {
        picture.indices.push_back(mapped ? static_cast<std::uint8_t>(index) : value[0]);
      } else {
        picture.pixels.push_back(mapped ? map[index] : to_colour(value, header.depth, kind, alpha));
      }
    }
  }
  return picture;
}

}  // namespace edipc
