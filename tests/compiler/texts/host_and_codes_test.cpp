#include <fmt/format.h>

#include "compiler/texts/font_meanings.h"
#include "support/unicode.h"
#include "tests/compiler/texts/text_helpers.h"

namespace edipc::test {
namespace {

constexpr std::string_view kTwoFonts = R"(eDIPTFT43-A
TextFont: 1, "DejaVu Sans", 20
TextFont: 2, "DejaVu Sans", 30
String: 5, "Пуск"
PowerOnMacro:
  #ST 1
  #ZF 1
  #ZL 10,10, 1,5
  #ZF 2
  #ZL 10,40, "Ένα δύο"
  #MN 1
Macro: 1
  #ZL 10,90, "Alarm"
)";

TEST(Spares, LetAHostShowAnyTextInAnyFont) {
  TextPanel panel(kTwoFonts);
  EXPECT_EQ(panel.lines_after("#ZF 2\n#ZL 0,0, 1,5"), "Пуск");
  EXPECT_EQ(panel.lines_after("#ZL 0,0, \"Пуск\""), "Пуск");
  EXPECT_EQ(panel.lines_after("#ZF 1\n#MN 1"), "Alarm");
  EXPECT_THAT(panel.send("#ZF 1\n#ZL 0,0, \"Я\""), HasSubstr("font 1 lacks 'Я'"));
  EXPECT_THAT(panel.send("#ZL 0,0, \"Q\""), HasSubstr("lacks 'Q'"));
}

TEST(HostTexts, AreCheckedOnThePageThatAMacroHasKept) {
  TextPanel panel(std::string(kTwoFonts) + "String: 5[1], \"Да\"\nMacro: 2\n#MK 0");
  EXPECT_EQ(panel.send("#MK 1\n#MN 1\n#ZF 1\n#ZL 0,0, \"Да\""), "");
  EXPECT_THAT(panel.send("#MN 2\n#ZF 1\n#ZL 0,0, \"Да\""), HasSubstr("on page 0"));
}

TEST(Spares, ThatAreLeftOutAreMissingAndNeverWrong) {
  std::string source(kTwoFonts);
  TextPanel panel(source.insert(source.find('\n'), "\nSpareGlyphs: 0"));
  panel.drawn();
  EXPECT_THAT(panel.send("#ZF 2\n#ZL 0,0, 1,5"), HasSubstr("which string 5 has"));
  EXPECT_EQ(panel.drawn().at(0).missing.size(), 4);
}

TEST(Spares, ChangeNeitherHeightNorMonospacing) {
  const std::string fonts = R"(
FontFallback: "DejaVu Sans"
TextFont: 1, "Liberation Mono", 13, 1
TextFont: 2, "Liberation Sans", 20
PowerOnMacro:
  #ZF 1
  #ZB 0,0,99,40,5, "il1"
  #ZF 2
  #ZL 0,50, "WÅẪ جِ")";
  TextPanel with("eDIPTFT43-A" + fonts);
  TextPanel without("eDIPTFT43-A\nSpareGlyphs: 0" + fonts);
  EXPECT_TRUE(with.display().screen().pixels == without.display().screen().pixels);
  EXPECT_THAT(with.send("#ZF 1\n#ZL 0,0, \"Ẫ\""), HasSubstr("font 1 lacks"));
}

TEST(Spares, LeaveASmallFlashToTheProject) {
  const Compilation result = compile_text(R"(eDIP240-7
TextFont: 1, "DejaVu Sans", 10
TextFont: 2, "DejaVu Sans", 90
HostText: 1, 32-126, $410-$44F
HostText: 2, "01")");
  EXPECT_LT(bytes_of(result, {ObjectKind::kFont, 2}).size(), 2000);
}

TEST(ResetFonts, GetWhatTheDisplayWritesInThem) {
  TextPanel bar(R"(eDIPTFT43-A
SpareGlyphs: 0
TextFont: 5, "DejaVu Sans", 20
Macro: 1
  #BR 1, 10,10,200,40, 0,100, 1
  #BX 1, 280,10, "0=0.0;100=12.5"
  #BA 1, 40)");
  bar.send("#MN 1");
  EXPECT_EQ(as_text(bar.drawn().back().codes), "5.0");

  TextPanel keyboard(R"(eDIPTFT70-A
TextFont: 5, "DejaVu Sans", 20
Macro: 1
  #KB 1, "äж\8"
  #KP 0,0,400,99, 2)");
  EXPECT_EQ(keyboard.lines_after("#MN 1"), "ä|ж|<-");
  // The host gets a key's code, so a Western letter keeps its own.
  EXPECT_THAT(std::string(as_text(bytes_of(keyboard.compilation()))), HasSubstr("\xE4"));
}

TEST(OtherFonts, AreNamedWhereATextMayLandInThem) {
  const std::string source = R"(eDIPTFT43-A
WinFont: 1, "DejaVu Sans", 0,0, 32-255, 20
TextFont: 2, "DejaVu Sans", 20
PowerOnMacro:
  #ZF 1
TouchMacro: 2
  #ZF 2
  #ZL 9,50, "OK"
  #ZF 1
TouchMacro: 1
)";
  EXPECT_THAT(messages_of(compile_text(source + "#ZL 9,9, \"Пуск\"")),
              HasSubstr("a macro leaves font 1 chosen"));
  EXPECT_EQ(messages_of(compile_text(source + "#ZL 9,9, \"Tür\"")), "");
}

std::string rows_named(int count) {
  std::string table = "id,English\n";
  for (int i = 1; i <= count; ++i) table += fmt::format("Row{0},Item {0}\n", i);
  return table;
}

constexpr std::string_view kWithRows = R"(eDIPTFT43-A
StringTable: <t.csv>
TextFont: 1, "DejaVu Sans", 12
PowerOnMacro:
  #ST 1
  #ZF 1
  #AF 1
)";

TEST(RowNumbers, NeverActAndMoveNoOtherRow) {
  TextPanel panel(kWithRows, rows_named(130));
  const auto number_of_row = [&](int row) {
    return panel.compilation().scope.constants.at(fmt::format("row{}", row)).values.value()[0];
  };
  for (int row = 1; row <= 130; ++row)
    EXPECT_THAT(number_of_row(row), Not(testing::AnyOf(1, 10, 13, 27, '\\', '|', '~')));
  EXPECT_EQ(number_of_row(2), 2);
  EXPECT_EQ(number_of_row(130), 132);
  EXPECT_EQ(panel.lines_after("#ZL 0,0, 1,Row2,Row1"), "Item 2Item 1");
  EXPECT_EQ(panel.lines_after("#AT 0,0,99,40,1,0, 1,Row124"), "Item 124");
}

TEST(RowNumbers, GiveWayToAStringThatTheSourceNumbers) {
  TextPanel panel(std::string(kWithRows) + "String: 2, \"mine\"", rows_named(3));
  EXPECT_EQ(panel.lines_after("#ZL 0,0, 1,Row2,2"), "Item 2mine");
}

TEST(RowNumbers, ThatTheSourceChoseBadlyAreNamed) {
  const std::string head = "eDIPTFT43-A\nString: 1 \"a\"\nString: 126 \"b\"\nMacro: 1\n#ST 1\n";
  EXPECT_THAT(messages_of(compile_text(head + "#AT 0,0,99,99,1,0, 1,126")),
              HasSubstr("ends a key's label"));
  EXPECT_THAT(messages_of(compile_text(head + "#ZL 0,0, 1,126,1")),
              HasSubstr("is the string code"));
}

TEST(QuotedText, AfterAStringShowsAsTyped) {
  TextPanel panel(std::string(kWithRows) + "Macro: 1\n#ZL 0,0, 1,Row2, \": ж \", Row3\n" +
                      "Macro: 2\n#AT 0,0,99,40,1,0, 1,Row2, \"~Да\"",
                  rows_named(70));
  EXPECT_EQ(panel.messages(), "");
  EXPECT_EQ(panel.lines_after("#MN 1"), "Item 2: ж Item 3");
  panel.send("#MN 2");
  panel.display().touch({20, 20});
  const Bytes pressed = panel.drawn().back().codes;
  EXPECT_TRUE(panel.compilation().fonts->read_glyphs({ObjectKind::kFont, 1}, pressed) == U"Да");
}

TEST(QuotedText, KeepsTheVendorsBytesInTheVendorsLanguage) {
  const std::string head = "eDIPTFT43-A\nString: 2 \"a\"\nString: 'A' \"b\"\nMacro: 1\n#ST 1\n";
  const Compilation result = compile_text(head + "#ZL 0,0, 1,2, \": \"");
  EXPECT_THAT(messages_of(result), HasSubstr("takes quoted characters as the numbers"));
  EXPECT_THAT(std::string(as_text(bytes_of(result))), HasSubstr("\1\2: "));
  EXPECT_EQ(messages_of(compile_text(head + "#ZL 0,0, 1,'A'")), "");
}

TEST(CodesUnderABase, StayWhenOneTranslationChanges) {
  const std::string source = R"(eDIPTFT43-A
StringTable: <t.csv>
TextFont: 1, "DejaVu Sans", 14
TextFont: 2, "DejaVu Sans", 20
Macro: 1
  #ST 1
  #ZL 0,0, "Ελλάδα Русский", 1,Stop)";
  const std::string table = "id,English,Russian\nStop,Stop,Стоп\nPump,Pump,Насос\nDoor,Door,";
  const Program base = TextPanel(source, table + "Дверь").compilation().program.value();
  const TextPanel next(source, table + "Большая дверь", {.base = std::make_shared<Program>(base)});
  std::vector<std::string> changed;
  for (const Object& object : next.compilation().program.value().objects) {
    const auto old = std::ranges::find(base.objects, object.id, &Object::id);
    if (old == base.objects.end() || old->bytes != object.bytes)
      changed.push_back(describe(object.id));
  }
  EXPECT_THAT(changed, testing::UnorderedElementsAre("string 3[1]", "font 1[1]", "font 2[1]"));
}

TEST(Spares, AreKeptWhereTheirTrueSizeFits) {
  // As cells of an em each, the spares on 16 pages would take more than half of the flash.
  TextPanel panel(R"(eDIPTFT43-A
Smoothing: $FFFFFF, $000000
TextFont: 1, "DejaVu Sans", 12
TextFont: 2, "DejaVu Sans", 48
HostText: 1, 32-126, $410-$44F
HostText: 2, "Åg"
For: page, 0, 15
  Macro: 1[page]
    #ZF 1
    #ZL 0,0, "a"
EndFor)");
  EXPECT_EQ(panel.lines_after("#ZF 2\n#ZL 0,0, \"Да\""), "Да");
}

}  // namespace
}  // namespace edipc::test
