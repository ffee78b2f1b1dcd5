#include "assets/formats/tiles.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

constexpr int kTileSide = 8;

std::vector<Rgb565> monochrome_palette() { return {to_rgb565(kWhite), to_rgb565(kBlack)}; }

/// Visits the pixels of a square in stored order: tile by tile, and row by row in each.
template <typename Visit>
void in_tile_order(Size size, const Visit& visit) {
  for (int top = 0; top < size.height; top += kTileSide) {
    for (int left = 0; left < size.width; left += kTileSide) {
      for (int i = 0; i < kTileSide * kTileSide; ++i)
        visit(left + i % kTileSide, top + i / kTileSide);
    }
  }
}

void append_tiles(Bytes& out, const Sprite& sprite) {
  const std::vector<Rgb565> palette = sprite.depth == 1 ? monochrome_palette() : sprite.palette;
  append_le(out, palette.size(), 1);
  append_le(out, sprite.transparent ? 1 : 0, 1);
  append_le(out, sprite.transparent.value_or(0), 1);
  for (const Rgb565 colour : palette) append_le(out, bits(colour), 2);
  for (const Frame& frame : sprite.frames) {
    in_tile_order(frame.size, [&](int x, int y) { append_le(out, frame.at(x, y), 1); });
  }
}

Sprite read_tiles(ByteReader& reader, Size size, int frames) {
  const int entries = reader.u8();
  Sprite sprite{.depth = entries > 0 && entries <= 16 ? 4 : 8};
  const bool transparent = reader.u8() != 0;
  const Pixel key = reader.u8();
  if (transparent) sprite.transparent = key;
  sprite.palette.resize(entries == 0 ? 256 : entries);
  for (Rgb565& colour : sprite.palette) colour = Rgb565{reader.u16()};
  sprite.frames.assign(frames, Frame::filled(size, 0));
  for (Frame& frame : sprite.frames) {
    in_tile_order(size, [&](int x, int y) { frame.at(x, y) = reader.u8(); });
  }
  check_palette(sprite);
  return sprite;
}

}  // namespace

Bytes encode_pattern(const Sprite& sprite) {
  Bytes out;
  append_tiles(out, sprite);
  return out;
}

Sprite decode_pattern(ByteView record) {
  ByteReader reader(record);
  Sprite sprite = read_tiles(reader, kPatternSize, 1);
  if (sprite.palette == monochrome_palette() && !sprite.transparent) {
    sprite.depth = 1;
    sprite.palette.clear();
  }
  return sprite;
}

Bytes encode_border(const Sprite& sprite) {
  Bytes out;
  append_le(out, sprite.frames.size(), 1);
  append_tiles(out, sprite);
  return out;
}

Sprite decode_border(ByteView record) {
  ByteReader reader(record);
  const int frames = reader.u8();
  if (frames != 1 && frames != 2) {
    throw InputError(fmt::format("a border has 1 or 2 frames, not {}", frames));
  }
  return read_tiles(reader, kBorderSize, frames);
}

}  // namespace edipc
