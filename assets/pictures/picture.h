// A picture as a file gives it.
#pragma once

#include <vector>

#include "assets/colour.h"
#include "support/bytes.h"
#include "support/geometry.h"

namespace edipc {

/// A picture as a file gives it, before it is fitted to a display.
struct Picture {
  Size size{};
  /// Bits a pixel in the source: 1, 4, 8, 16 (RGB565 or less) or 24 (anything finer).
  int depth = 24;
  /// An indexed picture has `palette` and `indices`; any other has `pixels`.
  std::vector<Rgba> palette{};
  Bytes indices{};
  std::vector<Rgba> pixels{};
  /// Tenths of a second that an animation shows this frame.
  int delay = 0;
  /// The same as the file gives it, where that is finer; else 0.
  int milliseconds = 0;
  /// Its levels of grey are a photo's, not a palette that someone chose.
  bool grey = false;
  /// The ICC profile that is yet to be applied.
  Bytes profile{};
  /// The file has cyan, magenta, yellow and black.
  bool from_inks = false;

  static Picture filled(Size size, Rgba colour);

  [[nodiscard]] bool indexed() const { return !palette.empty(); }
  [[nodiscard]] Rgba at(std::size_t i) const { return indexed() ? palette[indices[i]] : pixels[i]; }
  [[nodiscard]] Rgba at(int x, int y) const {
    return at(static_cast<std::size_t>(y) * size.width + x);
  }
  /// The colours that alpha and colour keys act on: the palette, or else the pixels.
  std::vector<Rgba>& colours() { return indexed() ? palette : pixels; }
  [[nodiscard]] const std::vector<Rgba>& colours() const { return indexed() ? palette : pixels; }
  [[nodiscard]] bool has_transparency() const;
  /// Trades the palette for plain pixels.
  void drop_palette();
};

inline std::size_t area(Size size) { return static_cast<std::size_t>(size.width) * size.height; }

/// Refuses a size from a file's header that is empty or past the limits, before memory is taken.
Size checked_size(std::int64_t width, std::int64_t height);

/// Refuses a size for a `format` that has a byte for each side.
void require_byte_size(Size size, std::string_view format);

/// Refuses more frames, or more pixels in all frames together, than the limits allow.
void check_totals(std::size_t frames, std::size_t pixels);

/// Refuses an index that the palette lacks.
void check_indices(const Picture& picture);

/// The display's depth for a palette of so many bits: 1, 4 or 8.
int indexed_depth(int bits);

/// Pixel `x` of a row that packs `depth` (1, 2, 4 or 8) bits a pixel, leftmost in the high bits.
inline std::uint8_t packed_pixel(ByteView row, int x, int depth) {
  const int bit = x * depth;
  return static_cast<std::uint8_t>(row[bit / 8] >> (8 - depth - bit % 8) & ((1 << depth) - 1));
}

std::vector<Rgba> grey_palette(int bits);

}  // namespace edipc
