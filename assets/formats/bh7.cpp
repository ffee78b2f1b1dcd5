#include "assets/formats/bh7.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kBh7HeaderBytes = 16;
constexpr std::size_t kBh7Colours = 16;

}  // namespace

Bytes encode_bh7(const Sprite& sprite) {
  const std::size_t colours = sprite.depth == 4 ? kBh7Colours : 0;
  Bytes out = to_bytes(kDrawPrefix);
  append(out, "BH7");
  append_le(out, sprite.depth, 1);
  append_le(out, sprite.frames.size(), 2);
  append_le(out, sprite.extent().width, 2);
  append_le(out, sprite.extent().height, 2);
  append_le(out, kBh7HeaderBytes + 3 * colours, 2);
  out.resize(kDrawPrefix.size() + kBh7HeaderBytes);
  for (std::size_t i = 0; i < colours; ++i) {
    const Rgba colour = i < sprite.palette.size() ? to_rgba(sprite.palette[i]) : kBlack;
    out.insert(out.end(), {colour.r, colour.g, colour.b});
  }
  for (const Frame& frame : sprite.frames) append_rows(out, frame, sprite.depth);
  return out;
}

Sprite read_bh7_body(ByteReader& reader) {
  const std::size_t start = reader.offset();
  if (as_text(reader.take(3)) != "BH7") {
    throw InputError(fmt::format("the BH7 signature is missing at offset {}", start));
  }
  Sprite sprite{.depth = reader.u8()};
  const std::size_t frames = reader.u8();
  if ((sprite.depth != 1 && sprite.depth != 4) || frames == 0) {
    throw InputError(fmt::format("offset {} gives {} bits a pixel and {} frames, which BH7 lacks",
                                 start + 3, sprite.depth, frames));
  }
  reader.u8();
  const int width = reader.u16();
  const Size size = checked_size(width, reader.u16());
  check_totals(frames, frames * area(size));
  const std::size_t data_start = reader.u16();
  reader.seek(start + kBh7HeaderBytes);
  for (std::size_t i = 0; sprite.depth == 4 && i < kBh7Colours; ++i) {
    const ByteView entry = reader.take(3);
    sprite.palette.push_back(to_rgb565({entry[0], entry[1], entry[2]}));
  }
  if (start + data_start < reader.offset()) {
    throw InputError(fmt::format("offset {} puts the pixels inside the header", start + 10));
  }
  reader.seek(start + data_start);
  for (std::size_t i = 0; i < frames; ++i) {
    sprite.frames.push_back(read_rows(reader, size, sprite.depth));
  }
  return sprite;
}

Sprite decode_bh7(ByteView bytes) {
  ByteReader reader(bytes, kDrawPrefix.size());
  return read_bh7_body(reader);
}

}  // namespace edipc
