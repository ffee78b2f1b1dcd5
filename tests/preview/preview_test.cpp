#include "tests/cli/program.h"

namespace edipc::test {
namespace {

class Preview : public Cli {
 protected:
  void SetUp() override {
    // Colours 3, 4 and 2 of the default palette are red, green and blue.
    dir_.write("p.kmc",
               "eDIPTFT43-A\nFill = 1\nPowerOnMacro:\n#TC 0\n#DF 3\n#AK 0,0,99,99, 200,0, \"\"\n"
               "Macro: Fill\n#DF 4\nMacro: Fill[1]\n#DF 2");
  }

  char corner_after(Words flags) {
    flags.insert(flags.begin(), {"preview", "p.kmc", "-o", "s.png"});
    ok(flags);
    return art_in("s.png").back();
  }
};

TEST_F(Preview, NumbersAsTheBuildWithTheSameBaseDoes) {
  const std::string head = "eDIPTFT43-A\nAutoNumber: 1\n";
  const std::string green = "Macro: Green\n#RF 0,0, 479,271, 4\n";
  dir_.write("p.kmc", head + green);
  ok({"build", "p.kmc", "-o", "old.DF"});
  dir_.write("p.kmc", head + "Macro: Blue\n#RF 0,0, 479,271, 2\n" + green);
  EXPECT_EQ(corner_after({"--macro", "1"}), 'B');
  EXPECT_EQ(corner_after({"--macro", "1", "--base", "old.DF"}), 'G');
  EXPECT_THAT(fails(2, {"preview", "p.kmc", "-o", "s.png", "--macro", "Gren"}),
              HasSubstr("no constant 'Gren'"));
}

TEST_F(Preview, ShowsPowerOnAMacroOrAPage) {
  EXPECT_EQ(corner_after({}), 'R');
  EXPECT_EQ(corner_after({"--macro", "Fill"}), 'G');
  EXPECT_EQ(corner_after({"--macro", "1", "--page", "1"}), 'B');
  corner_after({"--macro", "1", "--all-pages"});
  EXPECT_THAT(art_in("s.png"),
              testing::AllOf(HasSubstr(std::string(480, 'G')), HasSubstr(std::string(480, 'B'))));
}

TEST_F(Preview, AMismatchGivesStatus1AndADifferencePicture) {
  dir_.write("t.uitest", "#MN Fill\nexpect screen <s.png>\n");
  EXPECT_THAT(fails(1, {"preview", "p.kmc", "--script", "t.uitest"}), HasSubstr("--update"));
  ok({"preview", "p.kmc", "--script", "t.uitest", "--update"});
  EXPECT_EQ(art_in("s.png").back(), 'G');
  ok({"preview", "p.kmc", "--script", "t.uitest"});
  dir_.write("t.uitest", "expect screen <s.png>\n");
  EXPECT_THAT(fails(1, {"preview", "p.kmc", "--script", "t.uitest"}), HasSubstr("t.uitest:1:"));
  EXPECT_TRUE(dir_.has("s.diff.png"));
  EXPECT_EQ(art_in("s.png").back(), 'G');
}

TEST_F(Preview, AWrongReplyOrStepNamesItsLine) {
  dir_.write("t.uitest", "tap 5,5\nexpect reply 27,\"A\",1,200\nexpect nothing\n");
  ok({"preview", "p.kmc", "--script", "t.uitest"});
  dir_.write("t.uitest", "tap 5,5\nexpect reply 27,\"A\",1,201\n");
  EXPECT_THAT(fails(1, {"preview", "p.kmc", "--script", "t.uitest"}), HasSubstr("t.uitest:2:"));
  dir_.write("t.uitest", "");
  EXPECT_THAT(fails(1, {"preview", "p.kmc", "--script", "t.uitest"}), HasSubstr("tests nothing"));
  dir_.write("t.uitest", "\ntuoch 5,5\n");
  EXPECT_THAT(fails(1, {"preview", "p.kmc", "--script", "t.uitest"}),
              testing::AllOf(HasSubstr("t.uitest:2:"), HasSubstr("touch")));
}

}  // namespace
}  // namespace edipc::test
