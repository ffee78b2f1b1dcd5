#include <fmt/format.h>

#include "tests/compiler/texts/text_helpers.h"

namespace edipc::test {
namespace {

/// Its font's cells are 12 dots wide, so a box of 120 takes ten letters.
constexpr std::string_view kWrapping = R"(eDIPTFT43-A
StringTable: <t.csv>
FontFallback: "WenQuanYi Micro Hei"
Hinting: 3
TextFont: 1, "DejaVu Sans Mono", 20
Wrap: 1
PowerOnMacro:
  #ST 1
  #ZF 1
  #AF 1
)";

std::string wrapped(std::string_view text, int width = 125) {
  TextPanel panel(fmt::format("{}Macro: 1\n#ZB 0,0,{},200,1, \"{}\"", kWrapping, width - 1, text),
                  "2,x");
  return panel.messages() + panel.lines_after("#MN 1");
}

// The breaks are those that Unicode's annex 14 allows.
TEST(Wrap, BreaksWhereUnicodeAllows) {
  EXPECT_EQ(wrapped("one two three four"), "one two|three four");
  EXPECT_EQ(wrapped("well-known name"), "well-known|name");
  EXPECT_EQ(wrapped("a half-open door"), "a half-|open door");
  EXPECT_EQ(wrapped("heat to 20\u00A0°C"), "heat to|20\u00A0°C");
  EXPECT_EQ(wrapped("Wasser\u00ADstands\u00ADan\u00ADzeige"), "Wasser-|standsan-|zeige");
  EXPECT_EQ(wrapped("a|b c"), "a|b c");
  // No line starts with a full stop.
  EXPECT_EQ(wrapped("请先关闭门。然后启动", 105), "请先关闭|门。然后启|动");
  EXPECT_THAT(wrapped("Wasserstandsanzeige"), HasSubstr("soft hyphen"));
}

TEST(Wrap, GivesEachPageAndEachBoxItsOwnLines) {
  TextPanel panel(std::string(kWrapping) + R"(
Macro: 1
  #ZB 0,0,124,99,1, 1,Low
Macro: 2
  #ZB 0,0,204,99,1, 1,Low
Macro: 3
  #AT 0,0,130,99,1,0, 1,Low
Wrap: 0
Macro: 4
  #ZB 0,0,479,99,1, 1,Low)",
                  "id,English,German\nLow,Water low,Der Tank ist fast leer");
  EXPECT_EQ(panel.messages(), "");
  EXPECT_EQ(panel.lines_after("#MN 1"), "Water low");
  EXPECT_EQ(panel.lines_after("#MK 1\n#MN 1"), "Der Tank|ist fast|leer");
  EXPECT_EQ(panel.lines_after("#MN 2"), "Der Tank ist fast|leer");
  EXPECT_EQ(panel.lines_after("#MN 3"), "Der Tank|ist fast|leer");
  EXPECT_EQ(panel.lines_after("#MN 4"), "Der Tank ist fast leer");
}

TEST(Wrap, HeedsZoomAndOtherFonts) {
  TextPanel panel(R"(eDIPTFT43-A
Include <default_font.kmi>
Wrap: 1
Macro: 1
  #ZF FONT6x8
  #ZZ 2,1
  #ZB 0,0,119,99,1, "one two three four")");
  EXPECT_EQ(panel.lines_after("#MN 1"), "one two|three four");
}

TEST(Wrap, MakesDoWhenStringNumbersRunShort) {
  std::string table = "id,English\n";
  std::string source = std::string(kWrapping);
  for (int i = 0; i < 200; ++i) {
    table += fmt::format("R{0},Text number {0} is long\n", i);
    source += fmt::format("Macro: {0}\n#ZB 0,0,149,99,1, 1,R{0}\n#ZB 0,100,209,199,1, 1,R{0}\n", i);
  }
  TextPanel panel(source, table);
  EXPECT_EQ(panel.messages(), "");
  EXPECT_THAT(panel.lines_after("#MN 7"), testing::StartsWith("Text number|7 is long|Text number"));
}

TEST(Overflow, OneBuildNamesEveryLanguage) {
  const TextPanel panel(
      std::string(kWrapping) + "Macro: 1\n#ZB 0,0,124,29,1, 1,Low",
      "id,English,German,French,Dutch,Italian\nLow,Low,Viel zu niedrig,Beaucoup trop bas,,Basso");
  EXPECT_THAT(panel.messages(), testing::AllOf(HasSubstr("on page 1, this text in German"),
                                               HasSubstr("on page 2, this text in French"),
                                               Not(HasSubstr("page 3")), Not(HasSubstr("page 4"))));
}

}  // namespace
}  // namespace edipc::test
