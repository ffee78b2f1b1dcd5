#include "assets/asset.h"
#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/fh7.h"
#include "assets/formats/fxt.h"
#include "assets/formats/g16_i16.h"
#include "assets/formats/rle.h"
#include "assets/formats/tiles.h"
#include "assets/pictures/files/picture_files.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

Bytes rle_of(const std::vector<Pixel>& row, int depth, RleMode mode = RleMode::kAlways) {
  return pack_frame({{static_cast<int>(row.size()), 1}, row}, depth, mode).bytes;
}

TEST(Rle, GivesTheCompilerManualsExamples) {
  EXPECT_EQ(rle_of({0, 0, 0, 0, 0, 0x12, 0x34, 0x56, 0x78, 255, 255, 255, 255, 255, 255, 255}, 8),
            hex("84 00 03 12 34 56 78 86 FF"));
  std::vector<Pixel> row{0, 0, 0, 0, 0, 0x1234, 0x5678, 0xABCD};
  row.resize(16, 0xFFFF);
  EXPECT_EQ(rle_of(row, 16), hex("84 00 00 02 34 12 78 56 CD AB 87 FF FF"));
}

TEST(Rle, FollowsTheVendorsRules) {
  EXPECT_EQ(rle_of({1, 2, 2, 3}, 8), hex("00 01 81 02 00 03"));
  EXPECT_EQ(rle_of(std::vector<Pixel>(129, 7), 8), hex("FF 07 80 07"));
  // 9 bytes of 10 is not below 90 %, but 8 is.
  EXPECT_EQ(rle_of({0, 0, 0, 0, 1, 2, 3, 4, 5, 6}, 8, RleMode::kWherePays).size(), 10);
  EXPECT_EQ(rle_of({0, 0, 0, 0, 0, 2, 3, 4, 5, 6}, 8, RleMode::kWherePays).size(), 8);
}

TEST(Rle, ShortestLeavesAPairInsideALiteral) {
  EXPECT_EQ(rle_of({1, 2, 2, 3, 4, 4, 4, 4, 4}, 8, RleMode::kShortest),
            hex("03 01 02 02 03 84 04"));
}

TEST(G16, HasTheDocumentedLayout) {
  Sprite sprite{.depth = 4,
                .palette = {Rgb565{0xF800}, Rgb565{0x001F}},
                .transparent = 1,
                .first = 1,
                .frames = {frame_of("101")}};
  sprite.frames[0].delay = 5;
  EXPECT_EQ(encode_g16(sprite), hex("1B 'UL' 0 0 0 0 'G16' 04 01 01 02 00 03 01 01 03 00 01 00 00 "
                                    "F8 1F 00 03 00 01 00 22 00 00 05 10 10"));
}

TEST(Fxt, BecomesAG16WithGapsAndIgnoresWhatFollowsTheCode) {
  const Bytes text =
      hex("'; width: 9' 0A '59 $3B ;' 85 0A '#.' 0A '; note' 0A '.#' 0A 0A '61' 0A '###' 0A '...'");
  EXPECT_EQ(encode_g16(read_fxt(text)), hex("1B 'UL' 0 0 0 0 'G16' 01 00 00 00 00 02 3B 3D 03 00 "
                                            "02 00  02 00 02 00 2E 00 00 00  0 0 0 0 0 0 0 0 "
                                            "03 00 02 00 30 00 00 00  80 40 E0 00"));
}

TEST(Fxt, NamesTheFaultyLine) {
  const auto error = [](const char* text) { return error_of([&] { read_fxt(as_bytes(text)); }); };
  EXPECT_THAT(error("65\n##\n#"), HasSubstr("line 3: this row is 1 dots wide"));
  EXPECT_THAT(error("65\n#x"), HasSubstr("line 2: 'x'"));
  EXPECT_THAT(error("300\n#"), HasSubstr("line 1: the code 300"));
  EXPECT_THAT(error("65\n#\n65\n#"), HasSubstr("line 3: the code 65 has a glyph already"));
  EXPECT_THAT(error("; nothing"), HasSubstr("no glyph"));
}

TEST(Fh7, GivesAMissingGlyphTheNextOnesOffset) {
  EXPECT_EQ(
      encode_fh7({.first = 65, .frames = {frame_of("#./.#"), {}, frame_of("#/#")}}),
      hex("'FH7' 00 41 43 02 02 19 00 0 0 0 0 0 0  02 00 00  00 02 00  01 02 00  80 40 80 80"));
}

TEST(MonochromePictures, PackRowsOrBands) {
  EXPECT_EQ(encode_blh(frame_of("#.......#/.#.......")), hex("09 02 80 80 40 00"));
  EXPECT_EQ(encode_blv(frame_of("#./../../../../../../.#/##")), hex("02 09 01 80 01 01"));
  EXPECT_EQ(encode_bh7({.frames = {frame_of("#./.#")}}),
            hex("1B 'UL' 0 0 0 0 'BH7' 01 01 00 02 00 02 00 10 00 0 0 0 0 80 40"));
}

TEST(Tiles, AMonochromePatternIsWhiteThenBlackWhateverItsSource) {
  Picture source{.size = {8, 8}, .depth = 1, .palette = {kBlack, kWhite}, .indices = Bytes(64, 1)};
  source.indices[1] = 0;
  Bytes expected = hex("02 00 00 FF FF 00 00  00 01");
  expected.resize(7 + 64);
  EXPECT_EQ(convert_asset(AssetFormat::kPattern, {{"p.png", write_png(source)}}, {}).record,
            expected);
}

TEST(Tiles, ABorderIsNineTilesWithItsPaletteInOrder) {
  Picture source{.size = {24, 24},
                 .depth = 4,
                 .palette = {kWhite, kBlack, {255, 0, 0}, {0, 0, 255}, {0, 255, 0}},
                 .indices = Bytes(576)};
  source.indices[9] = 3;
  source.indices[8 * 24 + 1] = 2;
  Bytes expected = hex("01 04 00 00  FF FF 00 00 00 F8 1F 00");
  expected.resize(12 + 576);
  expected[12 + 64 + 1] = 3;
  expected[12 + 3 * 64 + 1] = 2;
  EXPECT_EQ(convert_asset(AssetFormat::kBorder, {{"b.png", write_png(source)}}, {}).record,
            expected);
}

TEST(Instrument, CropsEachFrameToWhatDiffersFromTheBackground) {
  const auto file = [](const char* rows) {
    return AssetFile{"i.png", write_png(picture_of(rows))};
  };
  EXPECT_EQ(
      convert_asset(AssetFormat::kInstrument, {file("BB/BB"), file("BB/ R"), file("BB/BB")}, {})
          .record,
      hex("1B 'UL' 0 0 0 0 'I16' 10 01 CB AF 00 00 00 02 02 00 02 00  01 00 01 00 0E 01 0E 01 0 0 "
          "0 0 "
          "02 00 02 00 46 00 00 00 0 0 0 0  01 00 01 00 4E 00 00 00 01 00 01 00  01 00 01 00 50 00 "
          "00 00 0 0 0 0 "
          "1F 00 1F 00 1F 00 1F 00  00 F8  CB AF"));
}

TEST(Instrument, PicksAnotherTransparentColourIfAnOpaquePixelHasIt) {
  Picture needle = picture_of("B ");
  needle.pixels[0] = to_rgba(Rgb565{0xAFCB});
  const Sprite sprite =
      decode_i16(
          convert_asset(AssetFormat::kInstrument,
                        {{"0.png", write_png(picture_of("BB"))}, {"1.png", write_png(needle)}}, {})
              .record)
          .sprite;
  EXPECT_NE(sprite.transparent, 0xAFCB);
  EXPECT_THAT(sprite.frames[1].pixels, ElementsAre(0xAFCB));
}

}  // namespace
}  // namespace edipc::test
