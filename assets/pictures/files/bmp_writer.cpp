#include "assets/pictures/files/picture_files.h"

namespace edipc {

Bytes write_bmp(const Picture& picture) {
  constexpr std::size_t kHeadersBytes = 54;
  constexpr int kInfoHeaderBytes = 40;
  constexpr int kPixelsPerMetre = 3780;
  const auto [width, height] = picture.size;
  const std::size_t pixel_bytes = picture.indexed() ? 1 : 3;
  const std::size_t stride = (width * pixel_bytes + 3) / 4 * 4;
  const std::size_t data_offset = kHeadersBytes + (picture.indexed() ? 256 * 4 : 0);

  Bytes out = to_bytes("BM");
  append_le(out, data_offset + stride * height, 4);
  append_le(out, 0, 4);
  append_le(out, data_offset, 4);
  for (const int field : {kInfoHeaderBytes, width, height}) append_le(out, field, 4);
  append_le(out, 1, 2);
  append_le(out, pixel_bytes * 8, 2);
  for (const int field : {0, 0, kPixelsPerMetre, kPixelsPerMetre, 0, 0}) append_le(out, field, 4);
  for (const Rgba& colour : picture.palette)
    out.insert(out.end(), {colour.b, colour.g, colour.r, 0});
  out.resize(data_offset);

  for (int y = height - 1; y >= 0; --y) {
    for (int x = 0; x < width; ++x) {
      if (picture.indexed()) {
        out.push_back(picture.indices[y * width + x]);
      } else {
        const Rgba colour = picture.at(x, y);
        out.insert(out.end(), {colour.b, colour.g, colour.r});
      }
    }
    out.resize(out.size() + stride - width * pixel_bytes);
  }
  return out;
}

}  // namespace edipc
