#include "simulator/link/serial_end.h"
#include "tests/helpers/testing.h"
#include "tests/simulator/fixture.h"

namespace edipc::test {
namespace {

std::unique_ptr<sim::Display> running(const std::string& source,
                                      const sim::DisplayOptions& options = {}) {
  auto display = display_with(*compile_text("eDIPTFT43-A\n" + source).program, options);
  display->settle();
  return display;
}

std::string problems_of(sim::Display& display) {
  std::string text;
  for (const Diagnostic& problem : display.take_problems()) text += format_diagnostic(problem);
  return text;
}

std::string chain_of(int macros, int calls_each) {
  std::string source = "PowerOnMacro:\n#MN 1\n";
  for (int n = 1; n <= macros; ++n) {
    source += "Macro: " + std::to_string(n) + "\n#DL\n";
    for (int i = 0; i < calls_each; ++i) source += "#MN " + std::to_string(n + 1) + '\n';
  }
  return source;
}

TEST(VirtualDisplay, StopsAtTheEighthLevelAndNamesTheChain) {
  EXPECT_EQ(problems_of(*running(chain_of(7, 1))), "");
  EXPECT_THAT(problems_of(*running(chain_of(8, 1))),
              testing::ContainsRegex("seven levels: power-on macro -> macro 1 -> .* -> macro 8"));
  EXPECT_THAT(problems_of(*running("PowerOnMacro:\n#MT 1\nTouchMacro: 1\n#X 1\n#MT 1")),
              testing::ContainsRegex("endless.*touch macro 1 -> touch macro 1"));
  EXPECT_THAT(problems_of(*running(chain_of(7, 50), {.work_limit = 2'000'000})),
              HasSubstr("seems endless: power-on macro -> macro 1"));
}

TEST(VirtualDisplay, ReportsAnUnknownCommandWithItsOffset) {
  const auto display = running("PowerOnMacro:\n#DL\nBytes: 27,\"ZQ\"");
  EXPECT_THAT(problems_of(*display),
              HasSubstr("power-on macro, offset 3: the eDIPTFT43-A has no command 'ZQ'"));
  display->receive(hex("1B 'DL' 1B"));
  display->receive(hex("01"));
  EXPECT_THAT(problems_of(*display), HasSubstr("offset 3 of the input"));
}

TEST(VirtualDisplay, StringWidthAndHeightAreWhatIsDrawn) {
  const auto display = running(
      "Include <default_font.kmi>\n!T! = \"Wide text|é,\\| 1\"\np = "
      "STRING_P(2,3,4,5,9,0)\nPowerOnMacro:\n"
      "#FZ 3,3\n#ZF 5\n#ZZ 2,3\n#ZY 4,5\n#ZJ 9\n#ZL 0,0,!T!\n#SB "
      "STRING_W(!T!,p,5),STRING_H(!T!,p,5)");
  const Bytes size = display->take_replies();
  const Picture screen = display->screen();
  EXPECT_NE(screen.at(size[0] - 1, 0), screen.at(size[0], 0));
  EXPECT_NE(screen.at(0, size[1] - 1), screen.at(0, size[1]));
}

class Protocol : public testing::Test {
 protected:
  std::string answer(std::string_view bytes) {
    end->receive(hex(bytes));
    return to_hex(end->take_output());
  }

  sim::Display display{require_device("eDIPTFT43")};
  std::optional<sim::SerialEnd> end{std::in_place, display, sim::LineOptions()};
};

TEST_F(Protocol, AnswersAsTheDataSheetSays) {
  EXPECT_EQ(answer("11 0E 1B 44 4C 1B 47 44 00 00 00 00 DF 01 0F 01 60"), "06");
  EXPECT_EQ(display.screen().at(479, 271), kWhite);
  EXPECT_EQ(answer("11 01 'a' 00"), "15");
  EXPECT_EQ(answer("11 06 1B 'SB' 02 01 02 CC"), "06");
  EXPECT_EQ(answer("12 01 'I' 5C"), "06 12 02 02 FF 15");
  EXPECT_EQ(answer("12 01 'P' 63"), "06 12 03 FF 80 C8 5C");
  EXPECT_EQ(answer("12 03 'D' 01 0A 64"), "06");
  EXPECT_EQ(answer("12 01 'S' 66"), "06 11 01 01 13");
  EXPECT_EQ(answer("12 01 'R' 65"), "06 11 01 01 13");
  EXPECT_EQ(answer("12 01 'S' 66"), "06 11 01 02 14");
}

TEST_F(Protocol, DropsHalfAPacketAfterItsTimeout) {
  EXPECT_EQ(answer("11 09 'a'"), "");
  display.advance(1900ms);
  EXPECT_EQ(answer("11 00 11"), "");
  display.advance(2001ms);
  EXPECT_EQ(answer("11 00 11"), "06");
}

TEST_F(Protocol, RefusesPacketsWhileItsBufferIsFull) {
  display.receive(hex("1B 'X' 0A"));
  display.receive(Bytes(display.free_space()));
  EXPECT_EQ(answer("11 01 00 12"), "15");
  display.advance(1s);
  EXPECT_EQ(answer("11 01 00 12"), "06");
}

TEST_F(Protocol, AnswersOnlyWhileSelected) {
  end.emplace(display, sim::LineOptions{.address = 3});
  EXPECT_EQ(answer("11 00 11"), "");
  EXPECT_EQ(answer("12 03 'AS' 04 AD"), "");
  EXPECT_EQ(answer("12 03 'AS' 03 AC  11 00 11"), "06 06");
  EXPECT_EQ(answer("12 03 'AD' 03 9D  11 00 11"), "06");
}

}  // namespace
}  // namespace edipc::test
