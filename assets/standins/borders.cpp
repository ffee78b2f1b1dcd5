// The borders of the eDIPs. Their geometry is the originals', because layouts depend on it.
#include <algorithm>

#include "assets/standins/outline.h"
#include "assets/standins/standins.h"

namespace edipc::standins {
namespace {

enum Rounding { kSquare, kSmall, kMedium, kLarge, kLargeWithShadow };

Indents indents_of(Rounding rounding) {
  return std::array<Indents, 5>{
      {{}, {2, 1}, {4, 2, 1, 1}, {7, 5, 4, 3, 2, 1, 1}, {6, 4, 3, 2, 1, 1}}}[rounding];
}

/// On the largest corner, a line's second row of dots is thinner.
Reach second_row(Rounding rounding) { return rounding >= kLarge ? Reach::kSides : Reach::kCorners; }

enum class OuterLine { kThin, kThick, kShadowed };

Outline outer_line(Rounding rounding, OuterLine line) {
  Outline outline(indents_of(rounding), indents_of(rounding));
  outline.add_line(kOuter, Reach::kSides);
  if (line == OuterLine::kThick) outline.add_line(kOuter, second_row(rounding));
  if (line == OuterLine::kShadowed) outline.add_shadow();
  return outline;
}

// Four roundings, each with lines of 1/1, 2/1, 1/2 and 2/2 dots, and with a shadow.
Sprite plain_border(int number) {
  const int style = (number - 1) % 5;
  const auto rounding = number == 20 ? kLargeWithShadow : static_cast<Rounding>((number - 1) / 5);
  constexpr std::array kLines = {OuterLine::kThin, OuterLine::kThick, OuterLine::kThin,
                                 OuterLine::kThick, OuterLine::kShadowed};
  Outline outline = outer_line(rounding, kLines.at(style));
  outline.add_line(kInner, Reach::kCorners);
  if (style == 2 || style == 3) outline.add_line(kInner, second_row(rounding));
  return recolourable({outline.frame});
}

// The pressed tab is open to the page below it.
Sprite tab() {
  Outline outline({8, 6, 5, 4, 3, 2, 2}, {}, 1);
  outline.add_line(kOuter, Reach::kSides);
  outline.add_line(kInner, Reach::kSides);
  const auto [width, height] = outline.frame.size;
  Frame closed = outline.frame;
  Frame open = outline.frame;
  for (int x = 0; x < width; ++x) {
    const int from_side = std::min(x, width - 1 - x);
    closed.at(x, height - 2) = kOuter;
    closed.at(x, height - 1) = kInner;
    open.at(x, height - 2) = std::array{kOuter, kInner, kFilling}[std::min(from_side, 2)];
    open.at(x, height - 1) = from_side == 0 ? kInner : kFilling;
  }
  return recolourable({closed, open});
}

constexpr int kShades = 9;
constexpr int kPlainShade = 5;

/// Index 0 is transparent, 1 the darkest shade and kShades the lightest.
Sprite shades_of(Rgba colour) {
  Sprite sprite{.depth = 4, .palette = {Rgb565{kUsualTransparentColour}}, .transparent = 0};
  for (int light = 1 - kPlainShade; light <= kShades - kPlainShade; ++light) {
    const auto mix = [&](int v) {
      return light < 0 ? v + v * light / 4 : v + (255 - v) * light / 5;
    };
    sprite.palette.push_back(to_rgb565(rgba(mix(colour.r), mix(colour.g), mix(colour.b))));
  }
  return sprite;
}

/// `shade_at` gets each dot inside the outline, and its distance from the nearer side.
template <typename ShadeAt>
Frame shaded(const Outline& outline, const ShadeAt& shade_at) {
  Frame frame = outline.frame;
  for (int i = 0; i < std::ssize(frame.pixels); ++i) {
    const int x = i % frame.size.width;
    if (frame.pixels[i] == kOutside) continue;
    frame.pixels[i] = static_cast<Pixel>(
        frame.pixels[i] == kOuter
            ? 1
            : shade_at(Point{x, i / frame.size.width}, std::min(x, frame.size.width - 1 - x)));
  }
  return frame;
}

Sprite grey_button() {
  Sprite sprite = shades_of({170, 170, 170});
  sprite.frames.push_back(shaded(outer_line(kSquare, OuterLine::kShadowed), [](Point p, int) {
    if (std::max(p.x, p.y) == 21) return 3;
    return std::min(p.x, p.y) == 1 ? kShades : kPlainShade;
  }));
  sprite.frames.push_back(shaded(outer_line(kSquare, OuterLine::kThin), [](Point p, int side) {
    return side == 1 || p.y == 1 || p.y == 22 ? 3 : kPlainShade;
  }));
  return sprite;
}

// All three stand upright, and the top leads.
Frame bar(int shape) {
  if (shape == 0)
    return shaded(Outline({}, {}), [](Point p, int) {
      if (p.y == 0 || p.x == 0 || p.x >= 22) return 1;
      if (p.x == 21) return 3;
      return std::min(p.x, p.y) == 1 ? kShades : kPlainShade;
    });
  if (shape == 2) {
    return shaded(Outline({8, 7, 6, 5, 4, 3, 2, 1}, {}, 5), [](Point p, int side) {
      return std::clamp(side - (p.y < 8 ? 7 - p.y : 4), 3, kPlainShade);
    });
  }
  Outline outline(indents_of(kMedium), {});
  outline.add_line(kOuter, Reach::kSides);
  return shaded(outline, [](Point p, int side) {
    return std::min(std::min({side, p.y, 23 - p.y}) / 2 + 3, 7);
  });
}

}  // namespace

Sprite border(int number) {
  constexpr std::array<Rgba, 7> kBarColours = {{{170, 170, 170},
                                                {0, 0, 255},
                                                {255, 0, 0},
                                                {0, 255, 0},
                                                {255, 0, 255},
                                                {0, 255, 255},
                                                {255, 255, 0}}};
  if (number >= 1 && number <= 20) return plain_border(number);
  if (number == 31) return tab();
  if (number == 32) return grey_button();
  const int shape = number / 10 - 10;
  const int colour = number % 10 - 1;
  if (shape < 0 || shape > 2 || colour < 0 || colour >= std::ssize(kBarColours)) return {};
  Sprite sprite = shades_of(kBarColours[colour]);
  sprite.frames.push_back(bar(shape));
  return sprite;
}

// Three roundings, each thin, thick and with a shadow, and each of those hollow and filled.
Sprite monochrome_border(int number) {
  const auto line = static_cast<OuterLine>((number - 1) / 2 % 3);
  Outline outline = outer_line(std::array{kSquare, kSmall, kLarge}.at((number - 1) / 6), line);
  if (number % 2 == 1) return recolourable({outline.frame});
  outline.add_line(kInner, number == 18 ? Reach::kSides : Reach::kCorners);
  // That line is the clear gap, and all within it is solid.
  for (Pixel& dot : outline.frame.pixels) {
    if (dot == kInner) {
      dot = kFilling;
    } else if (dot == kFilling) {
      dot = kInner;
    }
  }
  return recolourable({outline.frame});
}

}  // namespace edipc::standins
