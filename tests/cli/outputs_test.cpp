#include "backends/bytecode/replies.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Outputs : public Cli {
 protected:
  Outputs() {
    dir_.write("p.kmc",
               "eDIPTFT43-A\nStart = 1\nOk = 40\nx = 5\nn = 2\nMacro: Start\n#AT "
               "x,0,9,9,Ok,41,\"\"\nMacro: n\n#DL\nn++");
  }

  Outcome shell(const std::string& script) {
    return run({"bash", "-ec", "PATH=$0:$PATH; " + script, program_path().parent_path()},
               dir_.path());
  }
};

TEST_F(Outputs, AVendorsFileIsKeptOnce) {
  dir_.write("v.json", R"({"format": 1, "confirmed": {"Macro": 15}})");
  ok({"build", "p.kmc", "--layout", "v.json"});
  const std::string vendors = dir_.read("p.DF");
  EXPECT_THAT(call({"build", "p.kmc"}).err, HasSubstr("edipc adopt p.kmc p.vendor.DF"));
  dir_.write("p.kmc", "eDIPTFT43-A\nMacro: 1\n#DS");
  EXPECT_THAT(call({"build", "p.kmc"}).err, Not(HasSubstr("vendor")));
  EXPECT_EQ(dir_.read("p.vendor.DF"), vendors);
}

TEST_F(Outputs, TheVendorsLogGivesItsFileAway) {
  dir_.write("p.DF", "theirs");
  dir_.write("p.log", "Macro-Compiler V3.3\r\n");
  ok({"build", "p.kmc"});
  ok({"build", "p.kmc"});
  EXPECT_EQ(dir_.read("p.vendor.DF"), "theirs");
  EXPECT_FALSE(dir_.has("p.vendor2.DF"));
}

TEST_F(Outputs, TheNumbersHeaderHasNoArraysAndNoScratch) {
  ok({"build", "p.kmc", "--header", "ids.h"});
  EXPECT_THAT(
      dir_.read("ids.h"),
      AllOf(HasSubstr("IDS_START (1)"), HasSubstr("IDS_OK (40)"), HasSubstr("IDS_TOUCH_CODE_41 41"),
            HasSubstr("IDS_MACRO_2 2"), HasSubstr("IDS_IMAGE_CRC 0x"), Not(HasSubstr("IDS_X ")),
            Not(HasSubstr("IDS_N ")), Not(HasSubstr("["))));
  dir_.write("p.kmc", "eDIPTFT43-A\nMacro_1 = 7\nMacro: 1\n#DL\nMacro: Macro_1\n#DL");
  EXPECT_THAT(call({"build", "p.kmc", "--header", "ids.h"}).err, HasSubstr("-Wname-clash"));
  fails(1, {"build", "p.kmc", "--header", "ids.h", "--werror"});
}

TEST_F(Outputs, StreamsGetOnlyTheBytesAndLinksAreFollowed) {
  EXPECT_EQ(shell("edipc build p.kmc; edipc build p.kmc -o - | cmp - p.DF; edipc build p.kmc -o "
                  "/dev/stdout >q; cmp q p.DF;"
                  "ln -s far/r.DF link.DF; edipc build p.kmc -o link.DF; cmp far/r.DF p.DF; test "
                  "-L link.DF;"
                  "edipc preview p.kmc -o s.png; edipc preview p.kmc -o - | cmp - s.png")
                .status,
            0);
}

TEST_F(Outputs, EndingsAndMissingFoldersAreRemarkedOn) {
  ok({"build", "p.kmc", "-o", "x.h"});
  EXPECT_THAT(dir_.read("x.h"), HasSubstr("#define X_START"));
  EXPECT_THAT(
      call({"build", "p.kmc", "-o", "x.EEP", "-I", "gone"}).err,
      AllOf(HasSubstr("x.EEP is written as a .DF"), HasSubstr("-I gone: there is no such folder")));
}

TEST_F(Outputs, ReportsAreWholeDocumentsThatNameTheirFlagsAndPlaces) {
  ok({"build", "p.kmc", "-D", "Big=2", "--manifest", "m.json", "--diagnostics", "sarif",
      "--diagnostics-file", "s.json"});
  EXPECT_THAT(dir_.read("m.json"), HasSubstr("\"Big=2\""));
  EXPECT_THAT(dir_.read("s.json"),
              AllOf(HasSubstr("\"uri\": \"p.kmc\""), HasSubstr("\"startLine\": 1")));
  dir_.write("f.kmc", "eDIPTFT43-A\nWinFont: 9,\"DejaVu Sans\",0,0,48,12");
  dir_.write("fc.conf",
             "<fontconfig><include>/etc/fonts/fonts.conf</include><unknown/></fontconfig>");
  EXPECT_THAT(shell("FONTCONFIG_FILE=$PWD/fc.conf edipc build f.kmc --diagnostics json").err,
              testing::StartsWith("["));
}

TEST_F(Outputs, NoneReplacesAnInputOrAnotherOutput) {
  dir_.write("p.kmc", "eDIPTFT43-A\nInclude <a.kmi>\nPicture: 1 <a.png>");
  dir_.write("a.kmi", "Macro: 1\n#DL");
  write_art("a.png", "RG");
  ok({"build", "p.kmc", "-o", "base.DF"});
  dir_.write("other", "an earlier report");
  const Words kept{"p.kmc", "a.kmi", "a.png", "base.DF", "other"};
  for (const std::string flag : {"--header", "--depfile", "--manifest", "--diagnostics-file"}) {
    for (const std::string& name : kept) {
      const std::string before = dir_.read(name);
      const Outcome outcome =
          call({"build", "p.kmc", "--base", "base.DF", "-o", "other", flag, "./" + name});
      EXPECT_NE(outcome.status, 0) << flag << ' ' << name;
      EXPECT_EQ(dir_.read(name), before) << flag << ' ' << name;
      dir_.write("other", "an earlier report");
    }
  }
  ok({"build", "p.kmc", "--base", "base.DF", "-o", "base.DF"});
  ok({"build", "p.kmc", "-o", "/dev/null", "--diagnostics-file", "/dev/null"});
}

TEST_F(Outputs, AHeaderThatNoOneNamedReplacesOnlyEdipcsOwn) {
  dir_.write("pump.kmc", "eDIP128-6\nMacro: 1\n#DL");
  ok({"build", "pump.kmc"});
  ok({"build", "pump.kmc"});
  dir_.write("pump.h", "void pump_start(void);");
  EXPECT_THAT(fails(1, {"build", "pump.kmc"}), HasSubstr("which edipc did not write"));
  EXPECT_THAT(fails(1, {"build", "p.kmc", "--emit", "c", "-o", "pump.DF"}),
              HasSubstr("which edipc did not write"));
  EXPECT_EQ(dir_.read("pump.h"), "void pump_start(void);");
}

TEST_F(Outputs, FilesThatThisRunDoesNotReadAreSafeToo) {
  ok({"build", "p.kmc"});
  dir_.write("a.png", "a picture");
  dir_.write("a.uitest", "tap 1,1");
  for (const std::string name : {"p.kmc", "p.DF", "a.png", "a.uitest"}) {
    const std::string before = dir_.read(name);
    fails(1, {"build", "mistyped.kmc", "--diagnostics-file", name});
    if (name != "a.png") fails(1, {"preview", "p.DF", "-o", name});
    EXPECT_EQ(dir_.read(name), before) << name;
  }
}

TEST_F(Outputs, AQuestionMarkStandsForNoFolderAndNoLeadingDot) {
  write_art("art/a1.png", "RG");
  dir_.write("art/.1.png", "a file manager's notes");
  dir_.write("art/b1.png/older", "");
  dir_.write("p.kmc", "eDIPTFT43-A\nAnimation: 1 <art\\?1.png>");
  ok({"build", "p.kmc", "--depfile", "p.d"});
  EXPECT_THAT(dir_.read("p.d"), AllOf(HasSubstr("art/a1.png"), Not(HasSubstr("b1.png"))));
}

TEST_F(Outputs, HelpAnswersToWindowsHabitsAndTheVersionNamesItsCommit) {
  EXPECT_EQ(ok({"/?"}), ok({"--help"}));
  EXPECT_EQ(ok({"build", "p.kmc", "/?"}), ok({"build", "--help"}));
  ok({"build", "p.kmc", "#", "as", "cmd.exe", "--passes", "it"});
  EXPECT_THAT(call({"build", "p.kmc", "-I", "/?"}).err, HasSubstr("-I /?: there is no such"));
  EXPECT_THAT(ok({"--version"}),
              testing::MatchesRegex("edipc [0-9.]+( \\(commit [0-9a-f]{7,}(-modified)?\\))?\n"));
}

TEST(InfoReply, IsDecodedAsTheDataSheetListsItsFields) {
  EXPECT_EQ(
      describe(require_device("eDIPTFT43-A"),
               Reply{'I', hex("E0 01 10 01 13 'A++' 00 00 00 00 20 10 34 12 78 56 10 27 00")}),
      "info: 480x272 dots, firmware 1.9, revision \"A\", touch panel, 4128 kB of flash with 10000 "
      "bytes, CRC $1234 (stored $5678)");
}

}  // namespace
}  // namespace edipc::test
