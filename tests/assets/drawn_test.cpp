#include "assets/drawn.h"

#include <numbers>

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Sprite drawn_by(const std::string& lines, ObjectKind kind, AssetFormat format) {
  return decode_asset(format, bytes_of(compile_text("eDIPTFT43-A\n" + lines), {kind, 1}));
}

Sprite drawn_border(const std::string& lines) {
  return drawn_by(lines, ObjectKind::kBorder, AssetFormat::kBorder);
}

TEST(DrawnArtwork, ABordersCornersLackWhatACircleLacksOfItsSquare) {
  for (int radius = 0; radius <= 8; ++radius) {
    const Sprite sprite = drawn_border("Matte: 0\nBorder: 1, $FFFFFF, " + std::to_string(radius));
    double covered = 0;
    for (const Pixel pixel : sprite.frames[0].pixels)
      covered += pixel == sprite.transparent ? 0 : to_rgba(sprite.colour(pixel)).g / 255.0;
    EXPECT_NEAR(covered, 24 * 24 - (4 - std::numbers::pi) * radius * radius, 0.5) << radius;
  }
}

TEST(DrawnArtwork, ABorderHasTheColoursOfFpAndIsNeverRecoloured) {
  for (const std::string matte : {"", "Matte: $1C2638\n", "Matte: $33425E\n"}) {
    for (const char* radius : {"0", "1", "2", "8"}) {
      const Sprite sprite = drawn_border(matte + "Border: 1, $33425E, " + radius + ", $FF0000");
      ASSERT_EQ(sprite.frames.size(), 2);
      EXPECT_GT(sprite.palette.size(), 4);
      EXPECT_EQ(sprite.colour(sprite.frames[0].at(12, 0)), Rgb565{6 << 11 | 16 << 5 | 11});
      EXPECT_EQ(sprite.colour(sprite.frames[1].at(12, 12)), Rgb565{31 << 11});
    }
  }
}

TEST(DrawnArtwork, ASwitchsKnobMovesToTheRight) {
  const Sprite sprite = drawn_by("Button: 1, 40,20, $FF0000, $00FF00, $FFFFFF", ObjectKind::kButton,
                                 AssetFormat::kG16Button);
  const std::vector<Picture> forms = to_pictures(sprite);
  ASSERT_EQ(forms.size(), 2);
  EXPECT_EQ(forms[0].at(10, 10), kWhite);
  EXPECT_EQ(forms[0].at(30, 10), rgba(255, 0, 0));
  EXPECT_EQ(forms[1].at(10, 10), rgba(0, 255, 0));
  EXPECT_EQ(forms[1].at(30, 10), kWhite);
  EXPECT_EQ(forms[0].at(0, 0).a, 0);
}

TEST(DrawnArtwork, MistakesAreNamed) {
  const auto said = [](const std::string& lines) {
    return messages_of(compile_text("eDIPTFT43-A\n" + lines));
  };
  EXPECT_THAT(said("Border: 1, $33425E, 9"), HasSubstr("the radius is 9, but must be 0 to 8"));
  EXPECT_THAT(said("WHITE = 8\nBorder: 1, WHITE, 4"), HasSubstr("$RRGGBB"));
}

}  // namespace
}  // namespace edipc::test
