#include <csignal>
#include <thread>

#include "tests/cli/program.h"

namespace edipc::test {
namespace {

class Limits : public Cli {
 protected:
  void expect_refusal(const std::string& source, const std::string& pattern) {
    dir_.write("p.kmc", "eDIPTFT43-A\n" + source);
    const Outcome outcome = call({"build", "p.kmc"});
    EXPECT_EQ(outcome.status, 1) << pattern;
    EXPECT_THAT(outcome.err, testing::ContainsRegex(pattern));
    EXPECT_LT(outcome.err.size(), 100'000U) << pattern;
    EXPECT_LT(outcome.peak_kilobytes, 1'000'000U) << pattern;
    EXPECT_FALSE(dir_.has("p.DF"));
  }

  static std::string repeated(const std::string& text, int times) {
    std::string result;
    for (int i = 0; i < times; ++i) result += text;
    return result;
  }
};

TEST_F(Limits, InputAtALimitIsTakenAndOneMoreIsNot) {
  dir_.write("e.kmi", "");
  for (int i = 1; i < 33; ++i)
    dir_.write(std::to_string(i) + ".kmi", "Include <" + std::to_string(i + 1) + ".kmi>");
  dir_.write("33.kmi", "");
  const auto sources = [&](int more) {
    return Words{"x=1" + repeated("+1", 1000 + more),
                 "x=" + repeated("(", 64 + more) + "1" + repeated(")", 64 + more),
                 repeated("Include <e.kmi>\n", 10'000 + more),
                 "Include <" + std::to_string(2 - more) + ".kmi>",
                 "!s!=\"" + repeated("a", 65'536 + more) + '"',
                 ';' + repeated("a", (1 << 20) - 1 + more),
                 repeated("\n", 1'999'999 + more)};
  };
  for (const std::string& source : sources(1)) expect_refusal(source, "limit of");
  for (const std::string& source : sources(0)) {
    dir_.write("p.kmc", "eDIPTFT43-A\n" + source);
    EXPECT_EQ(call({"build", "p.kmc"}).status, 0) << source.substr(0, 20);
  }
}

TEST_F(Limits, AFileThatIncludesItself) {
  dir_.write("a.kmi", "Include <a.kmi>\nInclude <a.kmi>");
  expect_refusal("Include <a.kmi>", "a.kmi:1:[0-9]+: error: .*itself");
}

TEST_F(Limits, IncludesThatDouble) {
  for (int i = 0; i < 30; ++i)
    dir_.write(std::to_string(i) + ".kmi",
               repeated("Include <" + std::to_string(i + 1) + ".kmi>\n", 2));
  dir_.write("30.kmi", "");
  expect_refusal("Include <0.kmi>", "kmi:[12]:[0-9]+: error: .*10,?000");
}

TEST_F(Limits, AStringThatDoubles) {
  expect_refusal("!s! = \"ab\"\n" + repeated("!s! = !s!,!s!\n", 60),
                 "p.kmc:18:[0-9]+: error: .*65,?536");
}

TEST_F(Limits, AHeaderThatClaims60000By60000) {
  dir_.write("big.tga", hex("00 00 0A 00 00 00 00 00 00 00 00 00 60 EA 60 EA 18 00 FF 01 02 03"));
  dir_.write(
      "big.bmp",
      hex("'BM' 00 00 00 00 00 00 00 00 36 00 00 00 28 00 00 00 60 EA 00 00 60 EA 00 00 01 00 18 00"
          " 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"));
  dir_.write("big.gif", hex("'GIF89a' 60 EA 60 EA 80 00 00 00 00 00 FF FF FF 2C 00 00 00 00 01 00 "
                            "01 00 00 02 02 44 01 00 3B"));
  for (const std::string file : {"big.tga", "big.bmp", "big.gif"})
    expect_refusal("Picture: 1 <" + file + ">", "p.kmc:2:[0-9]+: error: .*60000x60000");
}

TEST_F(Limits, AFileThatNeverEnds) {
  run({"mkfifo", "pipe"}, dir_.path());
  for (const char* line : {"Picture: 1 </dev/zero>", "Include </dev/zero>", "Font: 1 <pipe>"})
    expect_refusal(line, "p.kmc:2:[0-9]+: error: .*device or a pipe");
}

TEST_F(Limits, ArithmeticThatOverflows) {
  for (const char* value : {"2147483647 + 1", "65536 * 65536", "(-2147483647 - 1) / -1",
                            "99999999999999999999", "1 / 0"})
    expect_refusal(std::string("x = ") + value, "p.kmc:2:[0-9]+: error: ");
}

TEST_F(Limits, DeepLongAndMany) {
  expect_refusal("x = " + repeated("(", 100'000) + "1" + repeated(")", 100'000),
                 "p.kmc:2:[0-9]+: error: .*64");
  expect_refusal("x = 1" + repeated("+1", 200'000), "p.kmc:2:[0-9]+: error: .*1,?000");
  expect_refusal("x = " + repeated("-", 200'000) + "1", "p.kmc:2:[0-9]+: error: ");
  expect_refusal("; " + std::string(2'000'000, 'x'), "p.kmc:2:[0-9]+: error: .*line");
  expect_refusal(repeated("nonsense here\n", 100'000), "100 errors");
}

TEST_F(Limits, AFullDiskLeavesTheEarlierOutput) {
  dir_.write("out.DF", "earlier");
  // A limit on the size of files makes write() fail part of the way, as a full disk does.
  const Outcome outcome =
      run({"prlimit", "--fsize=4096", program_path(), sample("thermostat"), "-o", "out.DF"},
          dir_.path());
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("out.DF"));
  EXPECT_EQ(run({"ls", "-A"}, dir_.path()).out, "out.DF\n");
  EXPECT_EQ(dir_.read("out.DF"), "earlier");
}

TEST_F(Limits, CtrlCLeavesAllOrNothing) {
  ok({"build", sample("thermostat"), "-o", "whole.DF"});
  for (int delay = 0; delay < 120; delay += 6) {
    Process build(edipc_command({"build", sample("thermostat"), "-o", "out.DF"}), dir_.path());
    std::this_thread::sleep_for(std::chrono::milliseconds(delay));
    build.signal(SIGINT);
    build.wait();
    if (dir_.has("out.DF")) {
      EXPECT_TRUE(dir_.read("out.DF") == dir_.read("whole.DF"));
    }
    std::filesystem::remove(dir_ / "out.DF");
    EXPECT_EQ(run({"ls", "-A"}, dir_.path()).out, "whole.DF\n");
  }
}

}  // namespace
}  // namespace edipc::test
