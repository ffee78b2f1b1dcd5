#include "assets/pictures/picture.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"
#include "support/limits.h"

namespace edipc {

Picture Picture::filled(Size size, Rgba colour) {
  return {.size = size, .pixels = std::vector<Rgba>(area(size), colour)};
}

bool Picture::has_transparency() const {
  std::uint8_t all = 255;
  for (const Rgba& colour : colours()) all &= colour.a;
  return all != 255;
}

void Picture::drop_palette() {
  if (!indexed()) return;
  pixels.resize(indices.size());
  std::ranges::transform(indices, pixels.begin(), [&](std::uint8_t i) { return palette[i]; });
  palette = {};
  indices = {};
}

Size checked_size(std::int64_t width, std::int64_t height) {
  constexpr std::int64_t kLongestSide = 65535;
  if (width <= 0 || height <= 0) {
    throw InputError(fmt::format("the header gives the impossible size {}x{}", width, height));
  }
  if (width > kLongestSide || height > kLongestSide ||
      static_cast<std::size_t>(width * height) > limits::kPixels) {
    throw InputError(fmt::format("{}x{} pixels is past the limit of {} megapixels and {} a side",
                                 width, height, limits::kPixels / 1'000'000, kLongestSide));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

void require_byte_size(Size size, std::string_view format) {
  if (size.width > 255 || size.height > 255) {
    throw InputError(
        fmt::format("it is {}x{}, but {} holds at most 255x255", size.width, size.height, format));
  }
}

void check_totals(std::size_t frames, std::size_t pixels) {
  if (frames > limits::kFrames) {
    throw InputError(fmt::format("it has more than the limit of {} frames", limits::kFrames));
  }
  if (pixels > limits::kPixels) {
    throw InputError(fmt::format("its frames together are past the limit of {} megapixels",
                                 limits::kPixels / 1'000'000));
  }
}

void check_indices(const Picture& picture) {
  const std::size_t highest = std::ranges::max(picture.indices);
  if (highest >= picture.palette.size()) {
    throw InputError(fmt::format("a pixel uses colour {}, but the palette has only {} entries",
                                 highest, picture.palette.size()));
  }
}

int indexed_depth(int bits) {
  if (bits <= 1) return 1;
  return bits <= 4 ? 4 : 8;
}

std::vector<Rgba> grey_palette(int bits) {
  const int highest = (1 << bits) - 1;
  std::vector<Rgba> palette;
  for (int level = 0; level <= highest; ++level) {
    const int grey = level * 255 / highest;
    palette.push_back(rgba(grey, grey, grey));
  }
  return palette;
}

}  // namespace edipc
