#include "assets/mono_formats.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kHeaderBytes = 16;
constexpr std::size_t kBh7Colours = 16;
constexpr int kBandRows = 8;

void require_byte_size(Size size, std::string_view format) {
  if (size.width > 255 || size.height > 255) {
    throw InputError(
        fmt::format("it is {}x{}, but {} holds at most 255x255", size.width, size.height, format));
  }
}

Bytes size_bytes(Size size, std::string_view format) {
  require_byte_size(size, format);
  return {static_cast<std::uint8_t>(size.width), static_cast<std::uint8_t>(size.height)};
}

Size read_byte_size(ByteReader& reader) {
  const int width = reader.u8();
  return checked_size(width, reader.u8());
}

}  // namespace

Bytes encode_fh7(const Sprite& font) {
  if (font.depth != 1) throw InputError("it is a colour font, but FH7 is monochrome");
  const Size extent = font.extent();
  require_byte_size(extent, "FH7");
  Bytes out = to_bytes("FH7");
  for (const int field :
       {font.equally_wide() ? 1 : 0, font.first, font.last(), extent.width, extent.height}) {
    append_le(out, field, 1);
  }
  append_le(out, kHeaderBytes + 3 * font.frames.size(), 2);
  out.resize(kHeaderBytes);
  Bytes data;
  for (const Frame& glyph : font.frames) {
    const std::size_t start = data.size();
    if (start > 0xFFFF) {
      throw InputError("its glyphs take more than the 64 kB that FH7 holds",
                       "choose fewer characters or a smaller size");
    }
    append_le(out, glyph.size.width, 1);
    append_le(out, start, 2);
    append_rows(data, glyph, 1);
    data.resize(start + row_bytes(glyph.size.width, 1) * extent.height);
  }
  append(out, data);
  return out;
}

Sprite decode_fh7(ByteView bytes) {
  if (!is_fh7(bytes)) throw InputError("the FH7 signature is missing at offset 0");
  ByteReader reader(bytes, 4);
  Sprite font{.first = reader.u8()};
  const int last = reader.u8();
  if (last < font.first) throw InputError("the last code, at offset 5, is below the first");
  reader.u8();
  const int height = reader.u8();
  const std::size_t data_start = reader.u16();
  reader.seek(kHeaderBytes);
  for (int code = font.first; code <= last; ++code) {
    const int width = reader.u8();
    ByteReader data(bytes, data_start + reader.u16());
    font.frames.push_back(read_rows(data, {width, height}, 1));
  }
  return font;
}

Bytes encode_blh(const Frame& frame) {
  Bytes out = size_bytes(frame.size, "BLH");
  append_rows(out, frame, 1);
  return out;
}

Sprite read_blh(ByteReader& reader) {
  const Size size = read_byte_size(reader);
  return {.frames = {read_rows(reader, size, 1)}};
}

Bytes encode_bands(const Frame& frame) {
  const auto [width, height] = frame.size;
  Bytes out(row_bytes(height, 1) * width);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      out[y / kBandRows * width + x] |= static_cast<std::uint8_t>(frame.at(x, y) << y % kBandRows);
    }
  }
  return out;
}

Frame read_bands(ByteReader& reader, Size size) {
  const ByteView bands = reader.take(row_bytes(size.height, 1) * size.width);
  Frame frame = Frame::filled(size, 0);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      frame.at(x, y) = bands[y / kBandRows * size.width + x] >> y % kBandRows & 1;
    }
  }
  return frame;
}

Bytes encode_blv(const Frame& frame) {
  Bytes out = size_bytes(frame.size, "BLV");
  append(out, encode_bands(frame));
  return out;
}

Sprite read_blv(ByteReader& reader) {
  const Size size = read_byte_size(reader);
  return {.frames = {read_bands(reader, size)}};
}

Bytes encode_bh7(const Sprite& sprite) {
  const std::size_t colours = sprite.depth == 4 ? kBh7Colours : 0;
  Bytes out = to_bytes(kDrawPrefix);
  append(out, "BH7");
  append_le(out, sprite.depth, 1);
  append_le(out, sprite.frames.size(), 2);
  append_le(out, sprite.extent().width, 2);
  append_le(out, sprite.extent().height, 2);
  append_le(out, kHeaderBytes + 3 * colours, 2);
  out.resize(kDrawPrefix.size() + kHeaderBytes);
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
  reader.seek(start + kHeaderBytes);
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
