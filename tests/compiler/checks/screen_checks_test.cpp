#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

std::string about_screen(const std::string& commands, const std::string& first = "AutoNumber: 1") {
  const TempDir dir;
  dir.write("dial.gauge",
            R"({"size": [100, 100], "background": "#102030", "steps": 3, "needle": {}})");
  return messages_of(compile_text("eDIPTFT43-A\n" + first + R"(
TextFont: 1, "DejaVu Sans", 20
Instrument: 1, <dial.gauge>
Macro: 2
  #RF 0,0, 479,271, 3
Macro: 1
  #ZF 1
  #FZ 8,0
  #AF 1
  #AE 0,0
)" + commands,
                                  dir.path()));
}

TEST(CoveredText, IsNamedWithWhatCoversIt) {
  const std::string label = "#ZL 10,40, \"Temperatur\"\n";
  for (const char* later : {"#RF 0,0, 60,60, 3", "#DL", "#BR 1, 100,30, 200,70, 0,100, 0",
                            "#ZL 50,42, \"Soll\"", "#FZ 8,1\n#ZB 90,30, 200,70, 5, \"x\""})
    EXPECT_THAT(about_screen(label + later), HasSubstr("covers this text")) << later;
  EXPECT_THAT(about_screen("#IP 1, 0,0, 1, 0, 0,100\n" + label + "#IA 1, 50"),
              HasSubstr("the instrument that #IA draws"));
}

TEST(CoveredText, IsQuietWhereNothingIsLost) {
  const std::string label = "#ZL 10,40, \"name\"\n";
  // The first lies in the font's line but above these letters.
  for (const char* later : {"#RF 0,0, 99,43, 3", "#X 10\n#DL", "#MN 2", "#ZL 11,41, \"name\"",
                            "#ZB 0,30, 300,70, 6, \"x\"", "#AT 0,30, 99,70, 1,0, \"\""})
    EXPECT_EQ(about_screen(label + later), "") << later;
}

TEST(SharedKeyCode, IsNamedForTwoKeysOfOneScreen) {
  const std::string first = "#AT 0,0, 50,50, 7,9, \"\"\n";
  EXPECT_THAT(about_screen(first + "#AT 60,0, 99,50, 7,0, \"\""), HasSubstr("the same code, 7"));
  EXPECT_EQ(about_screen(first + "#AT 60,0, 99,50, 8,9, \"\""), "");
  EXPECT_EQ(about_screen(first + "#AL 0,0\n#AT 60,0, 99,50, 7,0, \"\""), "");
}

TEST(ScreenChecks, ThatOldSourcesMayTripAreOffUnlessAskedFor) {
  const std::string both = "#AT 0,0, 50,50, 7,0, \"a\"\n#AT 60,0, 99,50, 7,0, \"\"\n#DL";
  EXPECT_EQ(about_screen(both, ""), "");
  CompileOptions options;
  options.warnings.apply("shared-key-code");
  EXPECT_THAT(messages_of(compile_text("eDIP240-7\nMacro: 1\n" + both, "/", options)),
              HasSubstr("the same code"));
}

TEST(CoveredText, IsNamedWhereAFieldCutsIt) {
  const std::string label = "#ZL 10,40, \"name\"\n";
  const auto field = [](int left) {
    return "Field: F, " + std::to_string(left) + ",30, 200,70, 5, 1, 8,1, \"1\"\n";
  };
  EXPECT_THAT(about_screen(label + field(30)), HasSubstr("writing the field F"));
  EXPECT_THAT(about_screen(field(30) + label), HasSubstr("writing the field F"));
  EXPECT_EQ(about_screen(label + field(100)), "");
  EXPECT_EQ(about_screen(label + field(0)), "");
}

}  // namespace
}  // namespace edipc::test
