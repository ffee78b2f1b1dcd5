#include "compiler/sources/theme.h"

#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using Theme = Cli;

constexpr std::string_view kEveryPart = R"(
Include <theme.kmi>
Keys: Go, On, Off, Ok, Yes, First, Second
Middle = XPIXEL/2
PowerOnMacro:
  Screen
  Title: "Title"
  Card: PageLeft,PageTop, Middle-Gap,AboveTabs
  Switch: PageLeft+Gap,PageTop, Middle-2*Gap,PageTop+KeyHeight, On,Off, "Switch"
  Slider: PageLeft+Gap,PageTop+2*KeyHeight, Middle-2*Gap,PageTop+3*KeyHeight, 1, 50
  Key: PageLeft+Gap,AboveTabs-KeyHeight, Middle-2*Gap,AboveTabs-Gap, Go, "Left"
  Keypad: Middle,PageTop, PageRight,AboveTabs, "-", Ok
  Tab: 0,50, First, First, "One"
  Tab: 50,100, First, Second, "Two"
TouchMacro: Go
  Dialog: "Dialog"
  DialogText: "A message that is far too long to stand on only one line of the dialog"
  DialogKey: 0,100, Yes, "Yes"
)";

constexpr std::string_view kUseEveryPart = R"(
For: digit, "0", "9"
  tap digit
  expect reply ESC,"A",1,digit
EndFor
tap "-"
tap 8
tap Ok
tap Second
expect reply ESC,"A",1,"-", ESC,"A",1,8, ESC,"A",1,Ok, ESC,"A",1,Second
tap On
tap On
expect reply ESC,"A",1,On, ESC,"A",1,Off
tap Middle-2*Gap-3, PageTop+KeyHeight*5/2
expect reply ESC,"B",2,1,100
expect text "Left"
tap Go
tap PageLeft+Gap, PageBottom-Gap
expect nothing
tap Yes
expect reply ESC,"A",1,Yes
)";

TEST_F(Theme, EveryPartFitsAndWorksOnEachTft) {
  dir_.write("parts.uitest", kUseEveryPart);
  for (const Device& device : all_devices()) {
    if (device.colours != ColourModel::kHighColour) continue;
    dir_.write("parts.kmc", std::string(device.name) + std::string(kEveryPart));
    EXPECT_THAT(ok({"preview", "parts.kmc", "--werror", "--script", "parts.uitest"}),
                HasSubstr("expectations hold"))
        << device.name;
  }
}

TEST_F(Theme, ACopyGivesTheSameBytesAndIsFoundFirst) {
  dir_.write("parts.kmc", "eDIPTFT43-A" + std::string(kEveryPart));
  ok({"build", "parts.kmc", "-o", "built-in.DF"});
  ok({"init", "--theme"});
  ok({"build", "parts.kmc", "-o", "copy.DF"});
  EXPECT_TRUE(dir_.read("copy.DF") == dir_.read("built-in.DF"));

  dir_.write("theme.kmi", "Assert 0, \"mine\"");
  fails(1, {"init", "--theme"});
  EXPECT_THAT(messages_of(compile({.source = dir_ / "parts.kmc"})), HasSubstr("failed: mine"));
}

TEST_F(Theme, AMessageStartsAtTheUsersLine) {
  const Compilation result =
      compile_text("eDIPTFT43-A\nInclude <theme.kmi>\nMacro: 1\nKey: 0,0, 50,50, 300, \"a\"");
  ASSERT_EQ(result.diagnostics.size(), 1);
  EXPECT_EQ(result.diagnostics[0].location.line, 4);
  EXPECT_THAT(messages_of(result), HasSubstr("arises at <built-in>/theme.kmi:"));
}

TEST_F(Theme, RefusesAColourThatWouldHaveNoEffect) {
  EXPECT_THAT(
      messages_of(compile_text("eDIPTFT43-A\nInclude <theme.kmi>\nKeyRgb = 0\nMacro: 1\nScreen")),
      HasSubstr("before its Include"));
  EXPECT_THAT(messages_of(compile_text("eDIPTFT43-A\nKeyColour = $FF8000\nInclude <theme.kmi>")),
              HasSubstr("set by AccentRgb and the like"));
}

TEST_F(Theme, ATemplateNamesAFieldByItsArgument) {
  const Compilation result = compile_text(R"(eDIPTFT43-A
Include <theme.kmi>
Template: Value, name, y
  Field: name, 0,y, 99,y+40, 5, ValueFont, TextColour, CardColour, "99"
EndTemplate
Macro: Home
  Screen
  Value: Heat, 0
  Value: Home, 50)");
  ASSERT_EQ(result.fields.size(), 2) << messages_of(result);
  EXPECT_EQ(result.fields[0].name, "Heat");
  EXPECT_EQ(result.fields[1].name, "Home");
}

TEST_F(Theme, RefusesOtherDisplays) {
  EXPECT_THAT(messages_of(compile_text("eDIP240-7\nInclude <theme.kmi>")),
              HasSubstr("the theme is for the eDIPTFTs"));
}

TEST_F(Theme, TheBathFitsTheSmallDisplayToo) {
  const Path source = sample("bath");
  EXPECT_THAT(ok({"preview", source, "-D", "Small", "--werror", "--script",
                  Path(source).replace_extension(".uitest")}),
              HasSubstr("expectations hold"));
}

}  // namespace
}  // namespace edipc::test
