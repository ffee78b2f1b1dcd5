// `edipc adopt` as a user meets it.
#include <fmt/core.h>

#include "adopt/kit.h"
#include "adopt/kit_artwork.h"
#include "support/checksum.h"
#include "tests/adopt/made_up_compiler.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

constexpr std::string_view kOldPanel = R"(eDIP320-8 "Old panel"
Include <..\default_font.kmi>
!Text! = "12"
Picture: 3 <a.bmp>
WinFont: 9, "DejaVu Sans", 0,0, 48-57, 20
Picture: 1 <b.bmp>
PowerOnMacro:
  #MN 1
Macro: 1
  #UI 0,0,3
  #ZF 9
  #ZL STRING_W(!Text!,STRING_P(1,1,0,0,0,0),9),40,!Text!
Macro: 4
  #UI 0,0,1
)";

class Adopt : public Cli {
 protected:
  void copy_in(const Path& from, const Path& to) const {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(from)) {
      if (!entry.is_regular_file()) continue;
      const Path name = to / entry.path().lexically_relative(from);
      std::filesystem::create_directories((dir_ / name).parent_path());
      dir_.write(name, read_file(entry.path()));
    }
  }

  [[nodiscard]] Program program_in(const Path& source) const {
    return compile({.source = dir_ / source}).program.value();
  }

  /// What the made-up compiler builds. Its WinFont 9 is wider than edipc's.
  [[nodiscard]] Bytes vendors_build(std::string source) const {
    const std::size_t line = source.find("WinFont: 9");
    if (line != std::string::npos)
      source.replace(line, source.find('\n', line) - line, "Font: 9 <win.fxt>");
    dir_.write("win.fxt", adopt::kit_fxt({{19, 20}}, {'0', '9'}));
    dir_.write("vendor.kmc", source);
    const Program program = program_in("vendor.kmc");
    MadeUpCompiler compiler = compiler_;
    for (const auto& [kind, support] : program.device->kinds) compiler.kinds.push_back(kind);
    return compiler.compile(program);
  }

  void write_old_panel() {
    dir_.write("a.bmp", adopt::kit_bmp({.size = {21, 12}, .seed = 2}));
    dir_.write("b.bmp", adopt::kit_bmp({.size = {35, 9}, .seed = 4}));
    dir_.write("c.bmp", adopt::kit_bmp({.size = {13, 20}, .seed = 6}));
    dir_.write("p.kmc", kOldPanel);
    dir_.write("p.DF", vendors_build(std::string(kOldPanel)));
  }

  std::string edit(std::string_view from, std::string_view to) {
    std::string source = dir_.read("p.kmc");
    source.replace(source.find(from), from.size(), to);
    dir_.write("p.kmc", source);
    return source;
  }

  [[nodiscard]] bool holds(const Path& file, ByteView bytes) const {
    return dir_.read(file) == as_text(bytes);
  }

  MadeUpCompiler compiler_{
      .lengths = MadeUpCompiler::Lengths::kEndMark, .inverted = true, .letter = 'F'};
};

TEST_F(Adopt, AnEditThenBuildsAsTheVendorWouldWithNoWarning) {
  write_old_panel();
  EXPECT_THAT(ok({"adopt", "p.kmc"}), testing::AllOf(HasSubstr("font 9: drawn from a Windows font"),
                                                     HasSubstr("7 fonts: the files were not found"),
                                                     HasSubstr("the place of touch macros")));
  const std::string source = edit("Macro: 4", "Picture: 8 <c.bmp>\nMacro: 5");
  ok({"build", "p.kmc", "--werror"});
  EXPECT_TRUE(holds("p.DF", vendors_build(source)));
  EXPECT_FALSE(dir_.has("p.vendor.DF"));
  EXPECT_THAT(ok({"inspect", "p.DF"}), testing::ContainsRegex("picture 8 +13x20"));
  ok({"diff", "p.DF", "p.kmc"});
  EXPECT_THAT(ok({"extract", "p.DF", "-o", "again"}), HasSubstr("gives the same file"));
}

TEST_F(Adopt, ThePreviewAndAConvertedFileHaveThePicturesDots) {
  write_old_panel();
  ok({"preview", "p.kmc", "-o", "before.png"});
  ok({"adopt", "p.kmc"});
  ok({"convert", "a.bmp", "-o", "a.bh7"});
  EXPECT_THAT(dir_.read("p.DF"), HasSubstr(dir_.read("a.bh7")));
  edit("a.bmp", "a.bh7");
  ok({"preview", "p.kmc", "-o", "after.png"});
  EXPECT_EQ(art_in("after.png").substr(0, 12 * 321), art_in("before.png").substr(0, 12 * 321));
}

TEST_F(Adopt, FlashesWithNoFlagEvenToAVirtualDisplayThatLacksTheLayout) {
  compiler_.width = 2;
  write_old_panel();
  ok({"adopt", "p.kmc"});
  const TempDir elsewhere;
  Process display(edipc_command({"simulate", "--device", "eDIP320", "--pty", dir_ / "port"}),
                  elsewhere.path());
  display.last_word_of_first_line();
  const Outcome outcome = call({"flash", "p.kmc", "--port", "port"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(Adopt, AChangedWinFontIsConvertedAndSaidSo) {
  write_old_panel();
  ok({"adopt", "p.kmc"});
  edit("48-57, 20", "48-57, 24");
  EXPECT_THAT(call({"build", "p.kmc"}).err, HasSubstr("font 9 has changed since it was adopted"));
}

TEST_F(Adopt, ANewCommandIsAWarning) {
  write_old_panel();
  ok({"adopt", "p.kmc"});
  edit("#UI 0,0,1", "#DL");
  EXPECT_THAT(fails(1, {"build", "p.kmc", "--werror"}), HasSubstr("no adopted file has #DL"));
}

TEST_F(Adopt, AMacroThatDiffersShowsItsLineAndChangesNothing) {
  write_old_panel();
  edit("#UI 0,0,1", "#UI 0,7,1");
  EXPECT_THAT(fails(1, {"adopt", "p.kmc"}),
              testing::AllOf(HasSubstr("p.kmc:14"), HasSubstr("gives 1B 55 49 00 00 07 00 01"),
                             HasSubstr("has 1B 55 49 00 00 00 00 01")));
  EXPECT_FALSE(dir_.has("edipc-layout.json") || dir_.has("edipc-adopted"));
  EXPECT_THAT(dir_.read("edipc-adopt-report.txt"), HasSubstr("macro 4 differs"));
}

TEST_F(Adopt, AnEditedTitleIsRefusedAndAnEditedWinFontIsNamed) {
  compiler_.has_title = false;
  write_old_panel();
  edit("Old panel", "Old panel 2");
  EXPECT_THAT(fails(1, {"adopt", "p.kmc"}), HasSubstr("its title is \"Old panel\""));
  edit("Old panel 2", "Old");
  EXPECT_THAT(fails(1, {"adopt", "p.kmc"}), HasSubstr("its title is \"Old panel\""));
  edit("\"Old\"", "\"Old panel\"");
  edit("48-57, 20", "48-57, 30");
  EXPECT_THAT(call({"adopt", "p.kmc"}).err, HasSubstr("a height of 20, and that one is kept"));
}

TEST_F(Adopt, AForgottenHalfOfWhatWasAdoptedIsAnErrorAndCanBeMadeAgain) {
  write_old_panel();
  ok({"adopt", "p.kmc"});
  std::filesystem::remove_all(dir_ / "edipc-adopted");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}), HasSubstr("commit the folder edipc-adopted"));
  ok({"adopt", "p.kmc"});
  std::filesystem::remove(dir_ / "edipc-layout.json");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}), HasSubstr("edipc-layout.json is missing"));
}

TEST_F(Adopt, APictureOfAnotherSizeOrContentIsNamed) {
  write_old_panel();
  edit("Macro: 4", "Picture: 8 <c.bmp>\nMacro: 4");
  dir_.write("p.DF", vendors_build(dir_.read("p.kmc")));
  dir_.write("b.bmp", adopt::kit_bmp({.size = {35, 9}, .seed = 8}));
  EXPECT_THAT(fails(1, {"adopt", "p.kmc"}), HasSubstr("picture 1 is not the one in p.DF"));
  dir_.write("b.bmp", adopt::kit_bmp({.size = {36, 9}, .seed = 4}));
  EXPECT_THAT(fails(1, {"adopt", "p.kmc"}), HasSubstr("36x9 dots, and the file's has 35x9"));
}

TEST_F(Adopt, APictureOfUnknownFormatKeepsItsAddress) {
  compiler_.quirk = MadeUpCompiler::Quirk::kAddressInPicture;
  write_old_panel();
  dir_.write("old.DF", dir_.read("p.DF"));
  EXPECT_THAT(ok({"adopt", "p.kmc"}), HasSubstr("the format is unknown"));
  const std::string source = edit("#UI 0,0,1", "#UI 0,7,1");
  ok({"build", "p.kmc"});
  EXPECT_TRUE(holds("p.DF", vendors_build(source)));
  EXPECT_THAT(ok({"extract", "p.DF", "-o", "again"}), HasSubstr("gives the same file"));
  ok({"preview", "p.kmc", "-o", "screen.png"});

  edit("Macro: 4", "Macro: 9");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}), HasSubstr("this edit would move it"));
  edit("Macro: 9", "Macro: 4\n  #MN 1");
  ok({"build", "p.kmc", "--base", "old.DF"});
  edit("a.bmp", "c.bmp");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}), HasSubstr("picture 3 cannot be stored"));
}

TEST_F(Adopt, TheKitTeachesEveryKindNumberAndPage) {
  for (const std::string device : {"eDIP320-8", "KIT320F-8"}) {
    compiler_ = {.pages = require_device(device).pages, .alignment = 4, .block_bytes = 1024};
    ok({"adopt", "--kit", device, "--device", device});
    for (const std::string_view name : adopt::kKitSources) {
      const Path source = Path(device) / name;
      MadeUpCompiler compiler = compiler_;
      for (const auto& [kind, support] : require_device(device).kinds)
        compiler.kinds.push_back(kind);
      dir_.write(Path(source).replace_extension(".DF"), compiler.compile(program_in(source)));
      EXPECT_THAT(ok({"adopt", source}), Not(HasSubstr("the place of")));
    }
    const std::string page = compiler_.pages > 1 ? "[7]" : "";
    const std::string source =
        fmt::format("{} \"New\"\nMenuMacro: 77{}\n #DL\nResetMacro:\n #TC 0\n", device, page);
    dir_.write(device + "/new.kmc", source);
    ok({"build", device + "/new.kmc", "--werror"});
    EXPECT_TRUE(holds(device + "/new.DF", vendors_build(source))) << device;
  }
}

class AdoptTft : public Adopt {
 protected:
  AdoptTft() {
    std::filesystem::create_directories(dir_ / "p");
    std::filesystem::create_directories(dir_ / "tools");
    dir_.write("tools/shared.kmi", "Left = 7\nFont: 2 <f.fxt>\n");
    dir_.write("tools/f.fxt", adopt::kit_fxt({{5, 7}}, {'A', 'C'}));
    dir_.write("p/p.kmc",
               "eDIPTFT43-A \"T\"\nInclude <..\\tools\\shared.kmi>\nMacro: 1\n #GP Left,1\n");
    ok({"build", "p/p.kmc"});
  }

  [[nodiscard]] bool counts_as_evidence() const {
    return dir_.read("p/edipc-layout.json").find("\"vendor file\"") != std::string::npos;
  }
};

TEST_F(AdoptTft, BuildsTheSameWithoutTheVendorsFolder) {
  const std::string vendors = dir_.read("p/p.DF");
  ok({"adopt", "p/p.kmc"});
  std::filesystem::remove_all(dir_ / "tools");
  ok({"build", "p/p.kmc", "--werror"});
  EXPECT_TRUE(dir_.read("p/p.DF") == vendors);
}

TEST_F(AdoptTft, AFileLikeOursCountsByItsLogOrOnTheUsersWord) {
  EXPECT_THAT(ok({"adopt", "p/p.kmc"}), HasSubstr("confirms nothing"));
  EXPECT_FALSE(counts_as_evidence());
  dir_.write("p/p.log", "Macro-Compiler V3.3\n sumary:1 bytes\n");
  ok({"adopt", "p/p.kmc"});
  EXPECT_FALSE(counts_as_evidence()) << "that log is of another build";
  ok({"adopt", "p/p.kmc", "--vendor-built"});
  EXPECT_TRUE(counts_as_evidence());
  EXPECT_THAT(call({"build", "p/p.kmc"}).err, Not(HasSubstr("assumed")));

  std::filesystem::remove(dir_ / "p/edipc-layout.json");
  dir_.write("p/p.log", "Macro-Compiler V3.3\n");
  ok({"adopt", "p/p.kmc"});
  EXPECT_TRUE(counts_as_evidence());
}

TEST_F(AdoptTft, AFileLinkedOnABaseNeverCounts) {
  dir_.write("p/p.kmc", dir_.read("p/p.kmc") + "ResetMacro:\n #MN 1\n");
  ok({"build", "p/p.kmc", "--base", "p/p.DF"});
  EXPECT_THAT(fails(1, {"adopt", "p/p.kmc", "--vendor-built"}), HasSubstr("edipc built this file"));
  dir_.write("p/p.log", "Macro-Compiler V3.3\n");
  ok({"build", "p/p.kmc"});
  EXPECT_FALSE(dir_.has("p/p.vendor.DF"));
}

TEST_F(Adopt, DiffFindsIncludesAndABundleNamesWhatItLeavesOut) {
  std::filesystem::create_directories(dir_ / "tools");
  dir_.write("tools/f.fxt", adopt::kit_fxt({{5, 7}}, {'A', 'C'}));
  dir_.write("p.kmc", "eDIP320-8 \"T\"\nFont: 9 <f.fxt>\n");
  EXPECT_THAT(call({"build", "p.kmc", "-I", "tools"}).err,
              testing::AllOf(HasSubstr("edipc adopt"), HasSubstr("leaves out font 9")));
  ok({"build", "p.kmc", "-I", "tools", "--assumed-layout"});
  ok({"diff", "p.DF", "p.kmc", "-I", "tools"});
}

TEST_F(Adopt, EachInventedLayoutGivesBothEdits) {
  SKIP_WITHOUT_SHARED();
  const Path corpus = shared_root() / "corpus/invented";
  for (const std::string layout : {"mixer-directories", "mixer-flat", "press-marks"}) {
    copy_in(corpus / layout.substr(0, layout.find('-')), layout);
    ok({"adopt", layout + "/old.kmc", corpus / layout / "old.DF"});
    for (const std::string name : {"old", "macros", "pictures"}) {
      ok({"build", Path(layout) / (name + ".kmc"), "--werror", "-o", "out.DF"});
      EXPECT_TRUE(holds("out.DF", read_file(corpus / layout / (name + ".DF")))) << layout << name;
      std::filesystem::remove(dir_ / "out.DF");
    }
  }
}

TEST_F(Adopt, TheProvedLayoutsAreLearntFromTheCorpus) {
  SKIP_WITHOUT_SHARED();
  const Path corpus = shared_root() / "corpus";
  ok({"adopt", corpus / "panel240/panel240.kmc", corpus / "panel240/expected.EEP", "--learn-all",
      "--layout", "240.json", "--report", "report.txt"});
  EXPECT_THAT(dir_.read("240.json"), HasSubstr("\"learnt\""));

  // The corpus test holds this build against the hash of the vendor's file.
  ok({"build", corpus / "compass/compass.kmc", "-o", "compass.DF"});
  ok({"adopt", corpus / "compass/compass.kmc", "compass.DF", "--learn-all", "--layout", "tft.json",
      "--report", "report.txt"});
  EXPECT_THAT(dir_.read("tft.json"), HasSubstr("\"learnt\""));
  ok({"build", corpus / "hsi/hsi.kmc", "--layout", "tft.json", "-o", "hsi.DF"});
  const std::string expected(as_text(read_file(corpus / "hsi/expected.tsv")));
  EXPECT_THAT(expected, HasSubstr(sha256(as_bytes(dir_.read("hsi.DF")))));
}

}  // namespace
}  // namespace edipc::test
