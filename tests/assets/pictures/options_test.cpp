#include "assets/asset.h"
#include "assets/formats/g16_i16.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Sprite stored(const std::vector<Picture>& pictures, const PictureOptions& options = {},
              AssetFormat format = AssetFormat::kG16Picture) {
  std::vector<AssetFile> files;
  files.reserve(pictures.size());
  for (const Picture& picture : pictures)
    files.push_back({std::to_string(files.size()) + ".png", write_png(picture)});
  return decode_asset(format, convert_asset(format, files, options).record);
}

std::string shown(const char* rows, const PictureOptions& options) {
  return art_of(to_pictures(stored({picture_of(rows)}, options))[0]);
}

Picture gradient() {
  Picture picture{.size = {64, 64}};
  for (int i = 0; i < 64 * 64; ++i) picture.pixels.push_back(rgba(i % 64 * 4, i / 64 * 4, 100));
  return picture;
}

TEST(PictureOptions, ShrinksInProportionOrExactlyButNeverEnlarges) {
  const Picture wide = Picture::filled({200, 100}, kWhite);
  EXPECT_EQ(stored({wide}, {.max_size = Size{50, 50}}).extent(), (Size{50, 25}));
  EXPECT_EQ(stored({wide}, {.max_size = Size{50, 50}, .keep_proportions = false}).extent(),
            (Size{50, 50}));
  EXPECT_EQ(stored({wide}, {.max_size = Size{400, 400}, .keep_proportions = false}).extent(),
            (Size{200, 100}));
}

TEST(PictureOptions, ShrinkingTakesTheMeanOfTheAreaCovered) {
  // Each new pixel covers one and a half old ones: 255 * 2/3 = 170, and 255 * 1/3 = 85.
  const Sprite sprite =
      stored({picture_of("W.W/W../...")},
             {.max_size = Size{2, 3}, .keep_proportions = false, .dithering = Dithering::kNone});
  EXPECT_EQ(sprite.frames[0].at(0, 0), bits(to_rgb565({170, 170, 170})));
  EXPECT_EQ(stored({picture_of(".W.")}, {.max_size = Size{2, 1}, .dithering = Dithering::kNone})
                .frames[0]
                .at(1, 0),
            bits(to_rgb565({85, 85, 85})));
}

TEST(PictureOptions, ShrinkingLeavesNoDarkFringe) {
  EXPECT_EQ(shown("YYY   /YY    ",
                  {.max_size = Size{3, 1}, .margin = Margin::kKeep, .alpha_threshold = 50}),
            "YY ");
}

TEST(PictureOptions, MakeTransparentTakesEachOfNinePlacesUnlessTheFileHasTransparency) {
  EXPECT_EQ(shown("RGB/YWR/G.B", {.make_transparent = 1}), " GB/YW /G.B");
  EXPECT_EQ(shown("RGB/YWR/G.B", {.make_transparent = 5}), "RGB/Y R/G.B");
  EXPECT_EQ(shown("RGB/YWR/G.B", {.make_transparent = 8}), "RGB/YWR/G B");
  EXPECT_EQ(shown("RG ", {.make_transparent = 1}), "RG ");
}

TEST(PictureOptions, RemoveBorderCutsAsEachModeSays) {
  EXPECT_EQ(shown("BBB/BRB/BBB", {.margin = Margin::kCutPlain}), "R");
  EXPECT_EQ(shown("BBB/BRB/BBB", {.margin = Margin::kCutPlainIfShrinking}), "BBB/BRB/BBB");
  EXPECT_EQ(shown("BBB/BRB/BBB", {.max_size = Size{2, 2}, .margin = Margin::kCutPlainIfShrinking}),
            "R");
  EXPECT_EQ(shown("BBB/BRB/BBB", {.margin = Margin::kCutClear}), "BBB/BRB/BBB");
  EXPECT_EQ(shown(" RG ", {.margin = Margin::kCutClear}), "RG");
  EXPECT_EQ(shown(" RG ", {}), " RG ");
  EXPECT_EQ(shown(" RG ", {.max_size = Size{3, 3}}), "RG");
}

TEST(PictureOptions, AlphaBelowTheThresholdIsTransparent) {
  const Picture picture{.size = {2, 1}, .pixels = {{255, 0, 0, 127}, {255, 0, 0, 128}}};
  const auto art = [&](int threshold) {
    return art_of(to_pictures(stored({picture}, {.alpha_threshold = threshold}))[0]);
  };
  EXPECT_EQ(art(128), " R");
  EXPECT_EQ(art(129), "  ");
  EXPECT_EQ(art(0), "RR");
}

TEST(PictureOptions, TheTransparentColourNeverSwallowsAnOpaquePixel) {
  const Rgba usual = to_rgba(Rgb565{0xAFCB});
  for (const int depth : {4, 8, 16}) {
    const Picture result = to_pictures(
        stored({{.size = {3, 1}, .pixels = {kClear, kBlack, usual}}}, {.max_depth = depth}))[0];
    EXPECT_EQ(result.at(0).a, 0);
    EXPECT_EQ(result.at(1), kBlack);
    EXPECT_EQ(result.at(2), usual);
  }
}

TEST(PictureOptions, AnIndexedSourceKeepsItsDepthAndOrder) {
  const Sprite sprite = stored({{.size = {2, 1},
                                 .depth = 8,
                                 .palette = {{0, 0, 255}, kWhite, {255, 0, 0}},
                                 .indices = {2, 0}}});
  EXPECT_EQ(sprite.depth, 8);
  EXPECT_THAT(sprite.palette, ElementsAre(Rgb565{0x001F}, Rgb565{0xFFFF}, Rgb565{0xF800}));
  EXPECT_THAT(sprite.frames[0].pixels, ElementsAre(2, 0));
}

TEST(PictureOptions, OneBitIsOnlyForBlackAndWhiteOrWhenAsked) {
  const auto two_colours = [](Rgba first) {
    return Picture{.size = {2, 1}, .depth = 1, .palette = {first, kWhite}, .indices = {0, 1}};
  };
  EXPECT_THAT(stored({two_colours(kBlack)}).frames[0].pixels, ElementsAre(1, 0));
  EXPECT_EQ(stored({two_colours(kBlack)}).depth, 1);
  EXPECT_EQ(stored({two_colours({0, 0, 255})}).depth, 4);
  EXPECT_EQ(stored({picture_of("W.")}).depth, 16);
  EXPECT_EQ(stored({picture_of("W.")}, {.max_depth = 1}).depth, 1);
}

TEST(PictureOptions, DitheringKeepsTheMeanAndAppliesToTheSourcesThatItNames) {
  // 132 and 140 are neighbouring levels of five bits, so 136 lies half-way.
  // The noise in blue keeps it from being flat.
  Picture indexed{.size = {16, 16}, .depth = 8, .palette = {{136, 0, 0}, {136, 0, 1}}};
  for (int i = 0; i < 256; ++i) indexed.indices.push_back(i % 2 == 0 ? 0 : 1);
  Picture photo = indexed;
  photo.drop_palette();
  photo.depth = 24;
  const auto mean = [](const Picture& source, Dithering dithering) {
    const Picture result = to_pictures(stored({source}, {.dithering = dithering}))[0];
    int sum = 0;
    for (std::size_t i = 0; i < 256; ++i) sum += result.at(i).r;
    return sum / 256;
  };
  using enum Dithering;
  for (const Dithering dithering : {kNone, kTrueColour, kPalette, kBoth}) {
    EXPECT_EQ(mean(photo, dithering), dithering == kTrueColour || dithering == kBoth ? 136 : 140);
    EXPECT_EQ(mean(indexed, dithering), dithering == kPalette || dithering == kBoth ? 136 : 140);
  }
}

TEST(PictureOptions, AChosenPaletteIsCloseToTheIdealOfAnEvenGrid) {
  // An even grid of n by n colours over this gradient has a squared error of 2 * (256/n)^2 / 12.
  for (const auto& [depth, grid_error] : {std::pair{4, 683}, {8, 43 + 12}}) {
    const Picture source = gradient();
    const Sprite sprite = stored({source}, {.max_depth = depth, .dithering = Dithering::kNone});
    const Picture result = to_pictures(sprite)[0];
    int error = 0;
    for (std::size_t i = 0; i < source.pixels.size(); ++i)
      error += squared_distance(source.at(i), result.at(i));
    EXPECT_EQ(sprite.depth, depth);
    EXPECT_LE(error / 4096, grid_error * 12 / 10);
  }
}

TEST(PictureOptions, CompressKeepsOnlyWhatChanges) {
  const Sprite sprite = stored({picture_of("RG"), picture_of("RB"), picture_of("GB")},
                               {.differences = true}, AssetFormat::kG16Animation);
  EXPECT_EQ(sprite.first, 1);
  EXPECT_EQ(art_of(to_pictures(sprite)[0]) + art_of(to_pictures(sprite)[1]) +
                art_of(to_pictures(sprite)[2]),
            "RG BG ");
}

TEST(PictureOptions, WrongSizesAreNamedBoth) {
  EXPECT_THAT(error_of([] { stored({picture_of("RG")}, {}, AssetFormat::kPattern); }),
              HasSubstr("0.png: it is 2x1, but a pattern must be 8x8"));
  EXPECT_THAT(error_of([] { stored({picture_of("RG")}, {}, AssetFormat::kBorder); }),
              HasSubstr("2x1, but a border must be 24x24"));
  EXPECT_THAT(error_of([] {
                stored({picture_of("RG"), picture_of("R")}, {}, AssetFormat::kG16Button);
              }),
              HasSubstr("1.png: it is 1x1, but its partner 0.png is 2x1"));
}

TEST(Optimize, FindsTheSmallestDepthButNeverOneBit) {
  Picture stripes{.size = {64, 8}};
  for (int i = 0; i < 512; ++i) stripes.pixels.push_back(i % 3 == 0 ? kBlack : kWhite);
  const Bytes plain = encode_g16(stored({stripes}));
  const Sprite smaller = decode_g16(optimize_asset(AssetFormat::kG16Picture, plain));
  EXPECT_EQ(smaller.depth, 4);
  EXPECT_EQ(art_of(to_pictures(smaller)[0]), art_of(stripes));
}

}  // namespace
}  // namespace edipc::test
