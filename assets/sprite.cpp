#include "assets/sprite.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"

namespace edipc {

Frame Frame::cropped(const Rect& area) const {
  Frame part{.size = area.size(), .offset = {area.left, area.top}};
  part.pixels.reserve(edipc::area(part.size));
  for (int y = area.top; y <= area.bottom; ++y) {
    const auto line = row(y).subspan(area.left, area.width());
    part.pixels.insert(part.pixels.end(), line.begin(), line.end());
  }
  return part;
}

const Frame* Sprite::find(int number) const {
  if (number < first || number > last() || frames[number - first].pixels.empty()) return nullptr;
  return &frames[number - first];
}

Size Sprite::extent() const {
  Size size;
  for (const Frame& frame : frames) {
    size = {std::max(size.width, frame.size.width), std::max(size.height, frame.size.height)};
  }
  return size;
}

bool Sprite::equally_wide() const {
  return std::ranges::all_of(frames, [width = extent().width](const Frame& frame) {
    return frame.pixels.empty() || frame.size.width == width;
  });
}

bool Sprite::equally_high() const {
  return std::ranges::all_of(frames, [height = extent().height](const Frame& frame) {
    return frame.pixels.empty() || frame.size.height == height;
  });
}

Rgb565 Sprite::colour(Pixel pixel) const {
  if (depth == 1) return to_rgb565(pixel != 0 ? kBlack : kWhite);
  return depth == 16 ? Rgb565{pixel} : palette[pixel];
}

Picture to_picture(const Sprite& sprite, const Frame& frame) {
  Picture picture{.size = frame.size, .depth = sprite.depth, .delay = frame.delay};
  const auto convert = [&](Pixel pixel) {
    Rgba colour = to_rgba(sprite.colour(pixel));
    if (pixel == sprite.transparent) colour.a = 0;
    return colour;
  };
  if (sprite.depth == 16) {
    picture.pixels.resize(frame.pixels.size());
    std::ranges::transform(frame.pixels, picture.pixels.begin(), convert);
    return picture;
  }
  const std::size_t entries = sprite.depth == 1 ? 2 : sprite.palette.size();
  for (Pixel index = 0; index < entries; ++index) picture.palette.push_back(convert(index));
  picture.indices.assign(frame.pixels.begin(), frame.pixels.end());
  return picture;
}

std::vector<Picture> to_pictures(const Sprite& sprite) {
  std::vector<Picture> pictures;
  for (const Frame& frame : sprite.frames) {
    if (!frame.pixels.empty()) pictures.push_back(to_picture(sprite, frame));
  }
  if (pictures.empty()) throw InputError("it holds no picture");
  return pictures;
}

void check_palette(const Sprite& sprite) {
  if (sprite.depth == 1 || sprite.depth == 16) return;
  Pixel highest = sprite.transparent.value_or(0);
  for (const Frame& frame : sprite.frames) {
    for (const Pixel pixel : frame.pixels) highest = std::max(highest, pixel);
  }
  if (highest >= sprite.palette.size()) {
    throw InputError(fmt::format("it uses colour {}, but the palette has only {} entries", highest,
                                 sprite.palette.size()));
  }
}

Pixel free_colour(const std::vector<bool>& used) {
  for (int step = 0; step < kRgb565Count; ++step) {
    const auto colour = static_cast<Pixel>(kUsualTransparentColour + step);
    if (!used[colour]) return colour;
  }
  throw InputError("its opaque pixels use all 65536 colours, so none is left to be transparent",
                   "reduce its colours, or set AlphaThreshold: 0");
}

std::size_t row_bytes(int width, int depth) {
  return (static_cast<std::size_t>(width) * depth + 7) / 8;
}

void append_row(Bytes& out, std::span<const Pixel> row, int depth) {
  const std::size_t start = out.size();
  out.resize(start + row_bytes(static_cast<int>(row.size()), depth));
  std::uint8_t* bytes = out.data() + start;
  if (depth == 16) {
    for (const Pixel pixel : row) {
      *bytes++ = static_cast<std::uint8_t>(pixel);
      *bytes++ = static_cast<std::uint8_t>(pixel >> 8);
    }
    return;
  }
  unsigned byte = 0;
  int filled = 0;
  for (const Pixel pixel : row) {
    byte = byte << depth | pixel;
    filled += depth;
    if (filled < 8) continue;
    *bytes++ = static_cast<std::uint8_t>(byte);
    filled = 0;
  }
  if (filled > 0) *bytes = static_cast<std::uint8_t>(byte << (8 - filled));
}

void unpack_row(ByteView row, int width, int depth, std::vector<Pixel>& out) {
  for (int x = 0; x < width; ++x) {
    out.push_back(depth == 16 ? static_cast<Pixel>(row[2 * x] | row[2 * x + 1] << 8)
                              : packed_pixel(row, x, depth));
  }
}

void append_rows(Bytes& out, const Frame& frame, int depth) {
  for (int y = 0; y < frame.size.height; ++y) append_row(out, frame.row(y), depth);
}

Frame read_rows(ByteReader& reader, Size size, int depth) {
  if (area(size) == 0) return {};
  const std::size_t stride = row_bytes(size.width, depth);
  const ByteView rows = reader.take(stride * size.height);
  Frame frame{.size = size};
  frame.pixels.reserve(area(size));
  for (int y = 0; y < size.height; ++y) {
    unpack_row(rows.subspan(y * stride), size.width, depth, frame.pixels);
  }
  return frame;
}

}  // namespace edipc
