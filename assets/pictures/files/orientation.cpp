#include "assets/pictures/files/orientation.h"

namespace edipc {

int exif_orientation(ByteView exif) {
  constexpr unsigned kOrientationTag = 0x112;
  constexpr std::size_t kEntryBytes = 12;
  const ByteView tiff =
      exif.subspan(as_text(exif).starts_with(std::string_view("Exif\0\0", 6)) ? 6 : 0);
  const auto number = [&](std::size_t at, std::size_t width) -> std::size_t {
    if (at + width > tiff.size()) return 0;
    ByteReader reader(tiff, at);
    return tiff[0] == 'M' ? reader.be(width) : reader.le(width);
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + i * kEntryBytes;
    const auto value = static_cast<int>(number(entry + 8, 2));
    if (number(entry, 2) == kOrientationTag && value >= 1 && value <= 8) return value;
  }
  return 1;
}

Picture upright(Picture stored, int orientation) {
  if (orientation == 1) return stored;
  const bool transposed = orientation >= 5;
  const bool mirror_x = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool mirror_y =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const Size size = stored.size;
  const auto turn = [&](auto& dots) {
    const auto old = dots;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        dots[transposed ? x * size.height + y : y * size.width + x] =
            old[(mirror_y ? size.height - 1 - y : y) * size.width +
                (mirror_x ? size.width - 1 - x : x)];
      }
    }
  };
  if (stored.indexed()) {
    turn(stored.indices);
  } else {
    turn(stored.pixels);
  }
  if (transposed) stored.size = {size.height, size.width};
  return stored;
}

}  // namespace edipc
