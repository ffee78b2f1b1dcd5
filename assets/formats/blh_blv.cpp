#include "assets/formats/blh_blv.h"

namespace edipc {
namespace {

constexpr int kBandRows = 8;

Bytes size_bytes(Size size, std::string_view format) {
  require_byte_size(size, format);
  return {static_cast<std::uint8_t>(size.width), static_cast<std::uint8_t>(size.height)};
}

Size read_byte_size(ByteReader& reader) {
  const int width = reader.u8();
  return checked_size(width, reader.u8());
}

}  // namespace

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

}  // namespace edipc
