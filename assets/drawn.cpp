#include "assets/drawn.h"

#include <algorithm>

#include "assets/formats/tiles.h"
#include "assets/pictures/reduce.h"

namespace edipc {
namespace {

constexpr int kSamplesPerSide = 16;
constexpr int kSamples = kSamplesPerSide * kSamplesPerSide;
/// The display gives a border with so many palette entries the colours of `#FR` or `#FE`.
constexpr std::size_t kRecolouredEntries = 4;

/// In half samples, so that the middles of samples are whole numbers.
constexpr std::int64_t kDot = 2 * kSamplesPerSide;

struct RoundedBox {
  Rect box;
  /// Of the corners' circles.
  int diameter;

  /// How many of a dot's samples lie inside.
  [[nodiscard]] int covered_samples(Point dot) const {
    if (!box.contains(dot)) return 0;
    const std::int64_t radius = diameter * kDot / 2;
    const std::int64_t from_side = std::min(dot.x - box.left, box.right - dot.x) * kDot;
    const std::int64_t from_top = std::min(dot.y - box.top, box.bottom - dot.y) * kDot;
    if (from_side >= radius || from_top >= radius) return kSamples;
    int covered = 0;
    for (int y = 1; y < kDot; y += 2) {
      for (int x = 1; x < kDot; x += 2) {
        const std::int64_t across = radius - from_side - x;
        const std::int64_t down = radius - from_top - y;
        if (across * across + down * down <= radius * radius) ++covered;
      }
    }
    return covered;
  }
};

/// Mixes the display's own levels, so that the result never lies outside the two.
Rgb565 mix_levels(Rgb565 colour, Rgb565 matte, int covered) {
  const auto mix = [&](int shift, int mask) {
    const int top = bits(colour) >> shift & mask;
    const int under = bits(matte) >> shift & mask;
    return (top * covered + under * (kSamples - covered) + kSamples / 2) / kSamples << shift;
  };
  return static_cast<Rgb565>(mix(11, 31) | mix(5, 63) | mix(0, 31));
}

/// Nothing where the dot stays transparent.
std::optional<Rgb565> edge_colour(Rgba colour, std::optional<Rgba> matte, int covered) {
  const int least_covered = matte ? 1 : kSamples / 2;
  if (covered < least_covered) return std::nullopt;
  return mix_levels(to_rgb565(colour), to_rgb565(matte.value_or(colour)), covered);
}

/// Entry 0 is the transparent one.
Pixel opaque_entry(std::vector<Rgb565>& palette, Rgb565 colour) {
  const auto index = std::find(palette.begin() + 1, palette.end(), colour) - palette.begin();
  if (index == std::ssize(palette)) palette.push_back(colour);
  return static_cast<Pixel>(index);
}

void add_border_form(Sprite& sprite, const DrawnBorder& border, Rgba colour) {
  const RoundedBox shape{Rect::at({}, kBorderSize), 2 * border.radius};
  Frame frame = Frame::filled(kBorderSize, 0);
  for (int y = 0; y < kBorderSize.height; ++y) {
    for (int x = 0; x < kBorderSize.width; ++x) {
      if (const auto shown = edge_colour(colour, border.matte, shape.covered_samples({x, y})))
        frame.at(x, y) = opaque_entry(sprite.palette, *shown);
    }
  }
  sprite.frames.push_back(std::move(frame));
}

/// `corner` is that of the square at the pill's end which holds the knob.
Picture switch_form(const DrawnSwitch& drawn, Rgba colour, Point corner) {
  const int side = std::min(drawn.size.width, drawn.size.height);
  const int gap = std::max(side / 8, 1);
  const int knob_side = side - 2 * gap;
  const RoundedBox pill{Rect::at({}, drawn.size), side};
  const RoundedBox knob{Rect::at({corner.x + gap, corner.y + gap}, {knob_side, knob_side}),
                        knob_side};
  Picture picture = Picture::filled(drawn.size, kClear);
  picture.depth = 16;
  for (int y = 0; y < drawn.size.height; ++y) {
    for (int x = 0; x < drawn.size.width; ++x) {
      const auto under = edge_colour(colour, drawn.matte, pill.covered_samples({x, y}));
      if (!under) continue;
      const Rgb565 shown = mix_levels(to_rgb565(drawn.knob), *under, knob.covered_samples({x, y}));
      picture.pixels[y * drawn.size.width + x] = to_rgba(shown);
    }
  }
  return picture;
}

}  // namespace

Asset draw_border_asset(const DrawnBorder& border) {
  Sprite sprite{.depth = 8, .palette = {Rgb565{kUsualTransparentColour}}, .transparent = 0};
  add_border_form(sprite, border, border.colour);
  if (border.pressed) add_border_form(sprite, border, *border.pressed);
  // Four entries or fewer might be recoloured.
  if (sprite.palette.size() <= kRecolouredEntries)
    sprite.palette.resize(kRecolouredEntries + 1, to_rgb565(border.colour));
  return encode_asset(AssetFormat::kBorder, sprite);
}

Asset draw_switch_asset(const DrawnSwitch& drawn) {
  const int side = std::min(drawn.size.width, drawn.size.height);
  std::vector<Picture> forms;
  forms.push_back(switch_form(drawn, drawn.off, {0, drawn.size.height - side}));
  forms.push_back(switch_form(drawn, drawn.on, {drawn.size.width - side, 0}));
  return encode_asset(AssetFormat::kG16Button, reduce(std::move(forms), 16, Dithering::kNone));
}

}  // namespace edipc
