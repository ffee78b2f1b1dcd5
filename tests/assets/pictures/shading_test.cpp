// Flat areas match their #FP fill, and meet shadows and glows without a step.
#include <cmath>
#include <random>

#include "assets/asset.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Picture as_shown(const Picture& source, const PictureOptions& options = {}) {
  const AssetFormat format = AssetFormat::kG16Picture;
  const Bytes record = convert_asset(format, {{"in.png", write_png(source)}}, options).record;
  Picture shown = to_pictures(decode_asset(format, record))[0];
  shown.drop_palette();
  return shown;
}

/// A card with a black shadow, whose edge is blurred by a Gaussian, on nothing.
Picture card_with_shadow(Size size, const Rect& card, double blur) {
  const auto inside = [&](int at, int low, int high) {
    return (std::erf((at - low) / blur / std::sqrt(2)) +
            std::erf((high - at) / blur / std::sqrt(2))) /
           2;
  };
  Picture picture = Picture::filled(size, kClear);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const double shade = inside(x, card.left, card.right) * inside(y, card.top, card.bottom);
      picture.pixels[y * size.width + x] =
          card.contains({x, y}) ? rgba(58, 110, 165)
                                : rgba(0, 0, 0, static_cast<int>(std::lround(77 * shade)));
    }
  }
  return picture;
}

Picture flattened(Picture picture, Rgba background) {
  for (Rgba& c : picture.pixels) {
    const auto mix = [&](int top, int under) {
      return (top * c.a + under * (255 - c.a) + 127) / 255;
    };
    c = rgba(mix(c.r, background.r), mix(c.g, background.g), mix(c.b, background.b));
  }
  return picture;
}

/// The greatest difference in a channel between `colour` and the mean of the pixels that `counts`
/// takes.
double mean_offset(const Picture& shown, Rgba colour,
                   const std::function<bool(std::size_t)>& counts) {
  std::array<double, 3> sum{};
  int count = 0;
  for (std::size_t i = 0; i < shown.pixels.size(); ++i) {
    if (!counts(i)) continue;
    const Rgba c = shown.pixels[i];
    sum = {sum[0] + c.r - colour.r, sum[1] + c.g - colour.g, sum[2] + c.b - colour.b};
    ++count;
  }
  EXPECT_GT(count, 0);
  return std::max({std::abs(sum[0]), std::abs(sum[1]), std::abs(sum[2])}) / count;
}

TEST(Shading, AShadowRunsOutIntoItsBackgroundWhichMatchesItsFill) {
  std::mt19937 random(1);
  const auto between = [&](int least, int most) {
    return least + static_cast<int>(random() % (most - least + 1));
  };
  for (int trial = 0; trial < 48; ++trial) {
    const Rgba background{static_cast<std::uint8_t>(between(28, 250)),
                          static_cast<std::uint8_t>(between(28, 250)),
                          static_cast<std::uint8_t>(between(28, 250))};
    const Rgba fill = to_rgba(to_rgb565(background));
    const int blur = between(3, 20);
    const int margin = 3 * blur + between(0, 20);
    const Size card{between(50, 120), between(40, 70)};
    const Picture layer = card_with_shadow({card.width + 2 * margin, card.height + 2 * margin},
                                           Rect::at({margin, margin}, card), blur);
    const Picture source = flattened(layer, background);
    const Picture shown = as_shown(source);
    const auto is_background = [&](std::size_t i) { return source.pixels[i] == background; };
    const auto is_first_step = [&](std::size_t i) {
      return !is_background(i) && squared_distance(source.pixels[i], background) <= 3;
    };
    const auto misses_fill = [&](std::size_t i) {
      return is_background(i) && shown.pixels[i] != fill;
    };
    for (std::size_t i = 0; i < shown.pixels.size(); ++i) ASSERT_FALSE(misses_fill(i)) << trial;
    EXPECT_LT(mean_offset(shown, fill, is_first_step), 2) << trial;
    const Picture matted = as_shown(layer, {.matte = background});
    EXPECT_LT(mean_offset(matted, fill, [&](std::size_t i) { return layer.pixels[i].a == 1; }), 2)
        << trial;
  }
}

TEST(Shading, AGradientKeepsItsTrueLevelsEvenThroughAFlatAreasColour) {
  for (const int step_width : {1, 2, 5, 16}) {
    Picture source = Picture::filled({16 * step_width, 96}, rgba(240, 240, 240));
    for (int i = 0; i < 32 * source.size.width; ++i) {
      const int level = 232 + i % source.size.width / step_width;
      source.pixels[i] = rgba(level, level, level);
    }
    // A black line parts the two.
    std::fill_n(&source.pixels[32 * source.size.width], source.size.width, kBlack);
    const Picture shown = as_shown(source);
    const auto in_gradient = [&](std::size_t i) {
      return i < area({source.size.width, 32}) && source.pixels[i].r == 240;
    };
    EXPECT_LT(mean_offset(shown, rgba(240, 240, 240), in_gradient), 2.5) << step_width;
  }
}

TEST(Shading, AGlowOnAMatteHasNoRings) {
  const Rgba matte = rgba(0x18, 0x24, 0x39);
  Picture glow = Picture::filled({128, 64}, kWhite);
  for (std::size_t i = 0; i < glow.pixels.size(); ++i)
    glow.pixels[i].a = static_cast<std::uint8_t>(10 + i % 128 / 4);
  const Picture flat = flattened(glow, matte);
  const Picture shown = as_shown(glow, {.matte = matte});
  for (std::size_t step = 0; step < 32; ++step)
    EXPECT_LT(mean_offset(shown, flat.pixels[4 * step],
                          [&](std::size_t i) { return i % 128 / 4 == step; }),
              0.6);
}

}  // namespace
}  // namespace edipc::test
