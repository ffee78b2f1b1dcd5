// Colours, as files and as the displays have them.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

namespace edipc {

struct Rgba {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 255;
  bool operator==(const Rgba&) const = default;
};

inline constexpr Rgba kBlack{0, 0, 0};
inline constexpr Rgba kWhite{255, 255, 255};
inline constexpr Rgba kClear{0, 0, 0, 0};

/// The displays' colour: five bits of red on top, six of green, five of blue.
enum class Rgb565 : std::uint16_t {};

inline constexpr int kRgb565Count = 65536;

constexpr Rgba rgba(int r, int g, int b, int a = 255) {
  return {static_cast<std::uint8_t>(r), static_cast<std::uint8_t>(g), static_cast<std::uint8_t>(b),
          static_cast<std::uint8_t>(a)};
}

static_assert(std::endian::native == std::endian::little);

/// The four channels with red lowest. A loop over whole words gets vectorised.
inline std::uint32_t word_of(const Rgba& colour) {
  std::uint32_t word = 0;
  std::memcpy(&word, &colour, sizeof word);
  return word;
}

/// From $RRGGBB.
constexpr Rgba from_rgb24(int value) { return rgba(value >> 16, value >> 8, value); }

/// Six hex digits, with or without #, $ or 0x.
std::optional<Rgba> parse_rgb(std::string_view text);

constexpr int to_rgb24(Rgba c) { return c.r << 16 | c.g << 8 | c.b; }

constexpr std::uint16_t bits(Rgb565 colour) { return static_cast<std::uint16_t>(colour); }

/// Cuts the low bits off, as the vendor's compiler does.
constexpr Rgb565 to_rgb565(Rgba c) {
  return static_cast<Rgb565>((c.r >> 3) << 11 | (c.g >> 2) << 5 | c.b >> 3);
}

/// Repeats the high bits in the low ones, so that white stays white.
constexpr Rgba to_rgba(Rgb565 colour) {
  const int r = bits(colour) >> 11;
  const int g = bits(colour) >> 5 & 63;
  const int b = bits(colour) & 31;
  return rgba(r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2);
}

constexpr int luminance(Rgba c) { return (c.r * 77 + c.g * 150 + c.b * 29) >> 8; }

constexpr int squared_distance(Rgba x, Rgba y) {
  return (x.r - y.r) * (x.r - y.r) + (x.g - y.g) * (x.g - y.g) + (x.b - y.b) * (x.b - y.b);
}

}  // namespace edipc
