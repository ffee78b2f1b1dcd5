// The one model of all that a display stores as dots.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "assets/pictures/picture.h"

namespace edipc {

/// A palette index, the bits of an RGB565 colour, or at one bit 1 for dark.
using Pixel = std::uint16_t;

struct Frame {
  /// 0x0 for a missing glyph.
  Size size{};
  std::vector<Pixel> pixels{};
  /// Where an instrument's frame lies on its background.
  Point offset{};
  /// Tenths of a second.
  int delay = 0;

  static Frame filled(Size size, Pixel value) {
    return {size, std::vector<Pixel>(area(size), value)};
  }
  [[nodiscard]] Pixel at(int x, int y) const { return pixels[y * size.width + x]; }
  Pixel& at(int x, int y) { return pixels[y * size.width + x]; }
  [[nodiscard]] std::span<const Pixel> row(int y) const {
    return {pixels.data() + y * size.width, static_cast<std::size_t>(size.width)};
  }
  [[nodiscard]] Frame cropped(const Rect& area) const;
  bool operator==(const Frame&) const = default;
};

/// What a display stores, whatever the format: a picture, button, animation, instrument,
/// pattern or border, or a font with a frame for each code.
struct Sprite {
  /// 1, 4, 8 or 16 bits a pixel; 4 and 8 have a palette.
  int depth = 1;
  std::vector<Rgb565> palette{};
  std::optional<Pixel> transparent{};
  /// The number or character code of the first frame.
  int first = 0;
  std::vector<Frame> frames{};

  /// The frame with this number or code; null if it is missing.
  [[nodiscard]] const Frame* find(int number) const;
  [[nodiscard]] int last() const { return first + static_cast<int>(frames.size()) - 1; }
  /// The greatest width and the greatest height.
  [[nodiscard]] Size extent() const;
  /// Whether all frames that are not missing have the greatest width, or height.
  [[nodiscard]] bool equally_wide() const;
  [[nodiscard]] bool equally_high() const;
  [[nodiscard]] Rgb565 colour(Pixel pixel) const;
  bool operator==(const Sprite&) const = default;
};

/// One frame as a picture from which conversion gives the same frame again.
Picture to_picture(const Sprite& sprite, const Frame& frame);
/// Likewise all frames that are not missing.
std::vector<Picture> to_pictures(const Sprite& sprite);

/// Refuses pixels and a transparent index that the palette lacks.
void check_palette(const Sprite& sprite);

/// The colour for transparent pixels at 16 bits: the vendor's, unless `used` has it.
Pixel free_colour(const std::vector<bool>& used);
inline constexpr Pixel kUsualTransparentColour = 0xAFCB;

/// Rows of 1, 4, 8 or 16 bits a pixel, padded to a byte, as most formats store them.
std::size_t row_bytes(int width, int depth);
void append_row(Bytes& out, std::span<const Pixel> row, int depth);
void unpack_row(ByteView row, int width, int depth, std::vector<Pixel>& out);
void append_rows(Bytes& out, const Frame& frame, int depth);
Frame read_rows(ByteReader& reader, Size size, int depth);

}  // namespace edipc
