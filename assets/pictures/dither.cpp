#include "assets/pictures/dither.h"

#include <algorithm>
#include <array>

namespace edipc {
namespace {

constexpr std::array<int, 16> kBayer = {0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};

/// For each place in the matrix and each 8-bit level, the level at `kBits` bits.
template <int kBits>
constexpr auto kOrdered = [] {
  const auto widen = [](int level) { return level << (8 - kBits) | level >> (2 * kBits - 8); };
  std::array<std::array<std::uint8_t, 256>, kBayer.size()> table{};
  for (std::size_t place = 0; place < kBayer.size(); ++place) {
    for (int value = 0; value < 256; ++value) {
      int level = value >> (8 - kBits);
      if (widen(level) > value) --level;
      const int past = value - widen(level);
      if (past > 0 && past * 32 > (2 * kBayer[place] + 1) * (widen(level + 1) - widen(level))) {
        ++level;
      }
      table[place][value] = static_cast<std::uint8_t>(level);
    }
  }
  return table;
}();

/// `place` is in the matrix.
Pixel ordered_dither(Rgba c, int place) {
  return static_cast<Pixel>(kOrdered<5>[place][c.r] << 11 | kOrdered<6>[place][c.g] << 5 |
                            kOrdered<5>[place][c.b]);
}

int matrix_place(int x, int y) { return (y & 3) * 4 + (x & 3); }

struct Diffusion {
  bool dither = false;
  Pixel transparent = 0;
  ByteView flat{};
};

/// Floyd-Steinberg. `choose` gives the pixel for a wanted colour, and the colour that it shows.
template <typename Choose>
Frame diffuse(const Picture& picture, const Diffusion& how, const Choose& choose) {
  const auto [dither, transparent, flat] = how;
  using Error = std::array<int, 3>;
  const int width = picture.size.width;
  Frame frame = Frame::filled(picture.size, transparent);
  std::vector<Error> current(width + 2);
  std::vector<Error> below(width + 2);
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Rgba source = picture.pixels[y * width + x];
      if (source.a == 0) continue;
      const bool is_flat = !flat.empty() && flat[y * width + x] != 0;
      if (!dither || is_flat) {
        frame.at(x, y) = choose(is_flat ? to_rgba(to_rgb565(source)) : source).first;
        continue;
      }
      const auto adjusted = [&](int value, int i) {
        return std::clamp(value + current[x + 1][i] / 16, 0, 255);
      };
      const Rgba wanted = rgba(adjusted(source.r, 0), adjusted(source.g, 1), adjusted(source.b, 2));
      const auto [pixel, shown] = choose(wanted);
      frame.at(x, y) = pixel;
      const Error error{wanted.r - shown.r, wanted.g - shown.g, wanted.b - shown.b};
      for (int i = 0; i < 3; ++i) {
        current[x + 2][i] += 7 * error[i];
        below[x][i] += 3 * error[i];
        below[x + 1][i] += 5 * error[i];
        below[x + 2][i] += error[i];
      }
    }
    current.swap(below);
    std::ranges::fill(below, Error{});
  }
  return frame;
}

}  // namespace

bool needs_dithering(const Picture& picture, Dithering dithering) {
  if (picture.grey) return dithering != Dithering::kNone;
  if (picture.depth > 8)
    return dithering == Dithering::kTrueColour || dithering == Dithering::kBoth;
  return dithering == Dithering::kPalette || dithering == Dithering::kBoth;
}

Frame to_high_colour(const Picture& picture, Dithering dithering) {
  Frame frame = Frame::filled(picture.size, 0);
  if (picture.depth == 16 || !needs_dithering(picture, dithering)) {
    std::ranges::transform(picture.pixels, frame.pixels.begin(),
                           [](Rgba colour) { return bits(to_rgb565(colour)); });
    return frame;
  }
  const Rgba* source = picture.pixels.data();
  Pixel* out = frame.pixels.data();
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x)
      *out++ = ordered_dither(*source++, matrix_place(x, y));
  }
  const FlatAreas flat = find_flat_areas(picture);
  for (std::size_t i = 0; i < flat.mask.size(); ++i) {
    if (flat.mask[i] != 0) frame.pixels[i] = bits(to_rgb565(picture.pixels[i]));
  }
  for (const auto& [index, colour] : flat.shades) {
    const int x = static_cast<int>(index) % picture.size.width;
    const int y = static_cast<int>(index) / picture.size.width;
    frame.pixels[index] = ordered_dither(colour, matrix_place(x, y));
  }
  return frame;
}

Frame PaletteMapper::map(const Picture& picture, ByteView flat) {
  const Diffusion how{needs_dithering(picture, dithering_), static_cast<Pixel>(palette_.size()),
                      flat};
  return diffuse(picture, how, [&](Rgba wanted) {
    const Pixel index = nearest_(wanted);
    return std::pair(index, to_rgba(palette_[index]));
  });
}

Frame to_monochrome(const Picture& picture, Dithering dithering) {
  Picture grey = picture;
  for (Rgba& c : grey.pixels) c = rgba(luminance(c), luminance(c), luminance(c), c.a);
  return diffuse(grey, {.dither = needs_dithering(picture, dithering)}, [](Rgba wanted) {
    return wanted.g < 128 ? std::pair(Pixel{1}, kBlack) : std::pair(Pixel{0}, kWhite);
  });
}

}  // namespace edipc
