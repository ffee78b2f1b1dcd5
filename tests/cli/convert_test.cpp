#include "assets/formats/fxt.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using Convert = Cli;

TEST_F(Convert, EveryFormatGivesThePixelsBack) {
  write_art("colour.png", "RGB/ YW");
  write_art("mono.png", "W.W/..W");
  ok({"convert", "colour.png", "-o", "a.g16", "--remove-border", "0"});
  ok({"convert", "a.g16", "-o", "back.png"});
  EXPECT_EQ(art_in("back.png"), "RGB/ YW");
  for (const std::string file : {"a.bh7", "a.blh"}) {
    ok({"convert", "mono.png", "-o", file});
    ok({"convert", file, "-o", "back.png"});
    EXPECT_EQ(art_in("back.png"), "W.W/..W") << file;
  }
  write_art("tall.png", "W./../../../../../../.W");
  ok({"convert", "tall.png", "-o", "a.blv"});
  ok({"convert", "a.blv", "-o", "back.png"});
  EXPECT_EQ(art_in("back.png"), "W./../../../../../../.W");
}

TEST_F(Convert, OneBadFileAmongManyWritesNothing) {
  write_art("a.png", "RG");
  write_art("b.bmp", "GB");
  dir_.write("cut.png", dir_.read("a.png").substr(0, 50));
  EXPECT_THAT(fails(1, {"convert", "a.png", "cut.png", "-o", "out/"}), HasSubstr("cut.png"));
  EXPECT_FALSE(dir_.has("out/a.g16"));
  ok({"convert", "a.png", "b.bmp", "-o", "out/"});
  ok({"convert", "out/b.g16", "-o", "back.png"});
  EXPECT_EQ(art_in("back.png"), "GB");
}

TEST_F(Convert, TwoInputsNeverShareAnOutput) {
  write_art("x/a.png", "RG");
  write_art("y/a.png", "GB");
  EXPECT_NE(call({"convert", "x/a.png", "y/a.png", "-o", "out/"}).status, 0);
  EXPECT_FALSE(dir_.has("out/a.g16"));
}

TEST_F(Convert, AFontComesBackThroughEachFormat) {
  ok({"font", "Liberation Sans", "--em", "24", "--chars", "48-57", "-o", "a.fxt"});
  const Sprite font = read_fxt(read_file(dir_ / "a.fxt"));
  // A digit of Arial is 1139 units of 2048.
  EXPECT_EQ(font.frames.at(0).size.width, 13);
  for (const std::string file : {"a.g16", "a.fh7"}) {
    ok({"font", "a.fxt", "-o", file});
    ok({"font", file, "-o", "back.fxt"});
    EXPECT_EQ(read_fxt(read_file(dir_ / "back.fxt")).frames, font.frames) << file;
  }
  EXPECT_THAT(fails(0, {"font", "No Such Family", "--size", "12", "-o", "sheet.png"}),
              testing::ContainsRegex("warning.*No Such Family"));
}

}  // namespace
}  // namespace edipc::test
