#include <fmt/format.h>

#include "assets/asset.h"
#include "assets/fonts/clusters.h"
#include "assets/fonts/font_finder.h"
#include "assets/fonts/text_font.h"
#include "backends/bytecode/command.h"
#include "support/unicode.h"
#include "tests/compiler/texts/text_helpers.h"

namespace edipc::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Sprite font_in(const Compilation& result, int number, int page = 0) {
  return decode_asset(result.device->format_of(ObjectKind::kFont),
                      bytes_of(result, {ObjectKind::kFont, number, static_cast<Page>(page)}));
}

std::string held_codes(const Sprite& font) {
  std::string codes;
  for (int code = font.first; code <= font.last(); ++code) {
    if (font.find(code) != nullptr) codes += static_cast<char>(code);
  }
  return codes;
}

// The orders are those of Unicode's bidirectional algorithm, and the joins those of its Arabic
// table.
TEST(Clusters, ComeInReadingOrderWithTheirJoinsAndMarks) {
  EXPECT_THAT(visual_clusters(U"אב (12)"), ElementsAre(U"(", U"1", U"2", U")", U" ", U"ב", U"א"));
  EXPECT_THAT(visual_clusters(U"سلام"), ElementsAre(U"م", U"\u200Dلا", U"س\u200D"));
  EXPECT_THAT(visual_clusters(U"ب\u200Cب"), ElementsAre(U"ب", U"ب"));
  EXPECT_THAT(visual_clusters(U"น้ำที่"), ElementsAre(U"น้ำ", U"ที่"));
  EXPECT_THAT(visual_clusters(U"क्षिa\u00AD\u200Fb"), ElementsAre(U"क्षि", U"a", U"b"));
}

TEST(TextFonts, WithoutSparesHoldWhatIsShownInThemAndNoMore) {
  const Compilation result = compile_text(R"(eDIPTFT43-A
SpareGlyphs: 0
TextFont: 1, "DejaVu Sans", 14
TextFont: 2, "DejaVu Sans", 30
TextFont: 3, "DejaVu Sans", 30
HostText: 2, "°", 48-49
Macro: 1
  #ZF 1
  #MN 2
  #AF 2
  #AT 0,0,99,99,1,0,"Cx~y"
  #IF 3
Macro: 2
  #ZL 0,0,"bä|a\|")");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_EQ(held_codes(font_in(result, 1)), "ab|\xE4");
  EXPECT_EQ(held_codes(font_in(result, 2)), "01xy\xB0");
  EXPECT_EQ(held_codes(font_in(result, 3)), " +,-.0123456789");
  EXPECT_THAT(std::string(as_text(bytes_of(result, {ObjectKind::kMacro, 2}))),
              HasSubstr("b\xE4|a\\|"));
}

TEST(TextFonts, EachPageHasItsOwnCodesAndAllShareAHeight) {
  const Compilation result = compile_text(fmt::format(R"(eDIPTFT43-A
SpareGlyphs: 0
FontFallback: "WenQuanYi Micro Hei"
TextFont: 1, "Liberation Sans", 12
String: 1 "a"
String: 1[1] "{}"
String: 1[2] "{}"
Assert FONT_H(1) == STRING_H(1, STRING_P(1,1,0,0,0,0), 1, 2), "height"
Macro: 1
  Bytes: FONT_H(1), STRING_W(1, STRING_P(1,1,0,0,0,0), 1, 1) / 200)",
                                                      chinese(200), chinese(200, 0x5000)));
  ASSERT_EQ(messages_of(result), "");
  for (const int page : {1, 2}) {
    const std::string codes = held_codes(font_in(result, 1, page));
    EXPECT_EQ(codes.size(), 200);
    EXPECT_EQ(codes.find_first_of("\n\r\x1B|\\~LCR"), std::string::npos);
    // These characters are an em wide.
    EXPECT_THAT(bytes_of(result), ElementsAre(font_in(result, 1, page).extent().height, 12));
  }
}

TEST(TextFonts, NameWhatDoesNotFitOrIsMissing) {
  EXPECT_THAT(messages_of(compile_text(
                  "eDIPTFT43-A\nTextFont: 1, \"WenQuanYi Micro Hei\", 12\nHostText: 1[3], \"" +
                  chinese(300) + "\"\nString: 1[3] \"一\"")),
              HasSubstr("on page 3, font 1 needs 300 codes"));
  EXPECT_THAT(
      messages_of(compile_text(
          "eDIPTFT43-A\nTextFont: 1, \"Liberation Sans\", 12\nMacro: 1\n#ZF 1\n#ZL 0,0,\"中\"")),
      HasSubstr("U+4E2D"));
  EXPECT_THAT(messages_of(compile_text(
                  "eDIPTFT43-A\nTextFont: 1, \"DejaVu Sans\", 12\nMacro: 1\n#ZT \"ж\"")),
              HasSubstr("has no code"));
  EXPECT_THAT(messages_of(compile_text("eDIP240-7\nSmoothing: $FFFFFF,0")),
              HasSubstr("no colour fonts"));
}

TEST(TextFonts, ALabelThatComesToStartWithAnAlignmentLetterKeepsIt) {
  const Compilation result = compile_text(
      "eDIPTFT43-A\nTextFont: 1, \"DejaVu Sans\", 12\nMacro: 1\n#AF 1\n#AT 0,0,99,99,1,0,\"אב L\"");
  EXPECT_THAT(std::string(as_text(bytes_of(result))), HasSubstr("CL \x81\x80"));
}

TEST(TextFonts, TabularDigitsAreEquallyWide) {
  const auto widths_agree = [](const std::string& features) {
    const Sprite font = font_in(
        compile_text("eDIPTFT43-A\nSpareGlyphs: 0\n" + features +
                     "\nFontAxes: \"wght=600\"\nTextFont: 1, \"Inter\", 30\nHostText: 1, 48-57"),
        1);
    return font.equally_wide();
  };
  EXPECT_FALSE(widths_agree(""));
  EXPECT_TRUE(widths_agree("FontFeatures: \"tnum\""));
}

TEST(TextFonts, AdvanceAsHarfBuzzShapesTheWholeLine) {
  const TextFontRequest request{
      .main = {.face = find_font("DejaVu Sans", {}).face, .size = 200, .hinting = Hinting::kNone}};
  for (const std::u32string line : {U"درجة الحرارة", U"إعدادات الملف", U"שָׁלוֹם"}) {
    const Outcome peer = run({"hb-shape", "--font-size=200", "--features=-kern", "--no-glyph-names",
                              "--no-clusters", request.main.face.file, to_utf8(line)});
    std::vector<int> theirs;
    for (std::size_t at = 0; (at = peer.out.find('+', at)) != std::string::npos;) {
      if (const int advance = std::stoi(peer.out.substr(++at)); advance != 0)
        theirs.push_back(advance);
    }
    const std::vector<Cluster> clusters = visual_clusters(line);
    const DrawnClusters drawn = draw_clusters(request, {clusters.begin(), clusters.end()});
    ASSERT_EQ(clusters.size(), theirs.size()) << peer.out << peer.err;
    for (std::size_t i = 0; i < clusters.size(); ++i)
      EXPECT_NEAR(drawn.glyphs.at(clusters[i]).advance, theirs[i], 1) << i;
  }
}

TEST(Smoothing, BlendsInLinearLightAndLeavesTheRestClear) {
  const Compilation result = compile_text(R"(eDIPTFT43-A
Smoothing: $FFFFFF, $000000
WinFont: 1, "DejaVu Sans", 0,0, 79, 20
Smoothing: 0
WinFont: 2, "DejaVu Sans", 0,0, 79, 20)");
  const Sprite font = font_in(result, 1);
  ASSERT_EQ(font.depth, 4);
  EXPECT_EQ(font.frames[0].at(0, 0), font.transparent);
  // By sRGB's formula, a fifth of the light is 124.
  EXPECT_EQ(font.palette[3], to_rgb565(rgba(124, 124, 124)));
  EXPECT_GT(std::set(font.frames[0].pixels.begin(), font.frames[0].pixels.end()).size(), 8);
  EXPECT_EQ(font_in(result, 2).depth, 1);
}

TEST(WinFonts, KeepCode127AsTheVendorsManualListsIt) {
  const Sprite font =
      font_in(compile_text("eDIPTFT43-A\nWinFont: 1, \"Liberation Sans\", 0,0, 32-127, 24"), 1);
  ASSERT_NE(font.find(127), nullptr);
  EXPECT_EQ(font.find(127)->size, (Size{18, 24}));
}

TEST(WinFonts, ACodeOfOursThatIsMarkupIsEscaped) {
  const Compilation result = compile_text(R"(eDIPTFT43-A
WinFont: 1, "DejaVu Sans", -76,0, $410-$44F, 14
String: 1 "Р"
Macro: 1
  #ZF 1
  #AF 1
  #AT 0,0,99,99,1,0,"АРрт")");
  EXPECT_EQ(messages_of(result), "");
  EXPECT_THAT(std::string(as_text(bytes_of(result))), HasSubstr(R"(CL\\\|\~)"));
  EXPECT_THAT(bytes_of(result, {ObjectKind::kString, 1}), ElementsAre('\\', '\\', 0));
}

TEST(Characters, ALegacySourceThatMeansItsBytesGetsNoWarning) {
  const std::string head =
      "eDIPTFT43-A\nInclude <default_font.kmi>\nWinFont: 9, \"DejaVu Sans\", 204,0, 32-255, 14\n"
      "WinFont: 10, \"DejaVu Sans\", -65,0, $2190-$2193, 14\nMacro: 1\n";
  const auto warns = [&](const std::string& lines) {
    return messages_of(compile_text(head + lines)).find("in place of") != std::string::npos;
  };
  EXPECT_FALSE(warns("#ZF 9\n#ZL 0,0,\"\xCF\xD0\xC8\""));
  EXPECT_FALSE(warns("#ZF 10\n#ZL 0,0,\"ABC\""));
  EXPECT_FALSE(warns("#ZF 3\n#ZL 0,0,\"20 \xF8\x43, Stra\xE1\x65\""));
  EXPECT_TRUE(warns("#ZF 3\n#ZL 0,0,\"caf\xE9\""));
  EXPECT_TRUE(warns("#ZF 9\n#ZL 0,0,\"Ïð\""));
}

TEST(Characters, AreCheckedInRomFontsAndMenus) {
  EXPECT_THAT(messages_of(compile_text("GE120-5NV24\nMacro: 0\n#F 2,1,1\n#Z 0,0,\"Tür\"")),
              HasSubstr("in place of 'ü'"));
  EXPECT_THAT(messages_of(compile_text("eDIP320-8\nMacro: 1\n#NF 3\n#ND 0,0,1,\"a|é\"")),
              HasSubstr("shows 'Θ' (U+0398) in place of 'é'"));
}

}  // namespace
}  // namespace edipc::test
