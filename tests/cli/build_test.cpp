#include <nlohmann/json.hpp>

#include "support/checksum.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using nlohmann::json;
using Build = Cli;

TEST_F(Build, WritesBesideTheSourceAndShowsTheMemory) {
  dir_.write("in/p.kmc", "eDIPTFT43-A \"t\"\nMacro: 1\n#DL");
  const Outcome outcome = call({"in/p.kmc"});
  EXPECT_THAT(outcome.out,
              testing::AllOf(HasSubstr("1 macro"), HasSubstr("used"), HasSubstr("free")));
  EXPECT_THAT(outcome.err, HasSubstr("note: the directory numbers of macros are assumed"));
  EXPECT_THAT(dir_.read("in/p.DF"), HasSubstr("\033DL"));
}

TEST_F(Build, AFailureReportsEveryErrorAndKeepsTheEarlierOutput) {
  dir_.write("p.kmc", "eDIPTFT43-A\nSpeed = 1\nMacro: 1\n#GP Sped,1\n#QQ");
  dir_.write("p.DF", "earlier");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}),
              testing::AllOf(HasSubstr("p.kmc:4:5: error:"), HasSubstr("Speed"),
                             HasSubstr("p.kmc:5:2: error:")));
  EXPECT_EQ(dir_.read("p.DF"), "earlier");
}

TEST_F(Build, AFaultyTitleHidesNoLaterError) {
  dir_.write("p.kmc", "eDIPTFT43-A “Pump”\nMacro: 1\n#GP a,b");
  EXPECT_THAT(fails(1, {"build", "p.kmc"}),
              testing::AllOf(HasSubstr("typographic"), HasSubstr("'a'"), HasSubstr("'b'"),
                             Not(HasSubstr("p.kmc:2"))));
}

TEST_F(Build, NeverOverwritesAnInput) {
  const std::string source = "eDIPTFT43-A\nMacro: 1\n#DL";
  dir_.write("p.kmc", source);
  EXPECT_NE(call({"build", "p.kmc", "-o", "./p.kmc"}).status, 0);
  EXPECT_EQ(dir_.read("p.kmc"), source);
}

TEST_F(Build, WrongUsageIsStatus2) {
  EXPECT_THAT(fails(2, {"biuld", "p.kmc"}), HasSubstr("build"));
  fails(2, {"build"});
  fails(2, {"build", "p.kmc", "--no-such-flag"});
  EXPECT_THAT(fails(2, {"build", "p.kmc", "-Wno-of-screen"}), HasSubstr("off-screen"));
}

TEST_F(Build, ThreadsFolderAndLocaleChangeNothing) {
  ok({"build", sample("thermostat"), "-j1", "-o", "one.DF"});
  std::filesystem::copy(Path(sample("thermostat")).parent_path(), dir_ / "Größe 2",
                        std::filesystem::copy_options::recursive);
  const Outcome outcome = run({"env", "LC_ALL=tr_TR.UTF-8", "TZ=Asia/Tokyo", program_path(),
                               "thermostat.kmc", "-j8", "-o", "../many.DF"},
                              dir_ / "Größe 2");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(dir_.read("one.DF") == dir_.read("many.DF"));
}

TEST_F(Build, DiagnosticsComeAsJsonAndSarif) {
  dir_.write("a b.kmc", "eDIPTFT43-A\nMacro: 1\n  #GP 999,1");
  const json list =
      json::parse(fails(1, {"build", "a b.kmc", "--werror", "--diagnostics", "json"}));
  EXPECT_EQ(list[0]["name"], "off-screen");
  EXPECT_EQ(list[0]["severity"], "error");
  EXPECT_EQ(list[0]["line"], 3);
  const json sarif = json::parse(fails(0, {"build", "a b.kmc", "--diagnostics", "sarif"}));
  const json& result = sarif["runs"][0]["results"][0];
  EXPECT_EQ(sarif["version"], "2.1.0");
  EXPECT_EQ(result["level"], "warning");
  EXPECT_THAT(
      result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].get<std::string>(),
      testing::EndsWith("a%20b.kmc"));
  EXPECT_THAT(fails(0, {"build", "a b.kmc", "--werror", "-Wno-off-screen"}),
              Not(HasSubstr("off-screen")));
}

TEST_F(Build, TheManifestHasHashesSizesAndTheCrc) {
  dir_.write("p.kmc", "eDIPTFT43-A \"\\\"\nMacro: 1\n#DL");
  ok({"build", "p.kmc", "--manifest", "m.json"});
  const json manifest = json::parse(dir_.read("m.json"));
  const auto hash_of = [&](const char* file) {
    return run({"sha256sum", file}, dir_.path()).out.substr(0, 64);
  };
  EXPECT_EQ(manifest["inputs"][0]["sha256"], hash_of("p.kmc"));
  EXPECT_EQ(manifest["output"]["sha256"], hash_of("p.DF"));
  EXPECT_EQ(manifest["output"]["bytes"], dir_.read("p.DF").size());
  EXPECT_EQ(manifest["crc"], json::parse(ok({"inspect", "p.DF", "--json"}))["crc"]);
}

TEST_F(Build, MakeAndNinjaReadTheDepfileWhateverTheNames) {
  const std::string picture = "a b#c$d.png";
  write_art(picture, "RG");
  dir_.write("p.kmc", "eDIPTFT43-A\nPicture: 1 <" + picture + ">");
  const std::string command = program_path().string() + " p.kmc --depfile p.d";
  dir_.write("Makefile", "p.DF:\n\t" + command + "\n-include p.d\n");
  dir_.write("build.ninja",
             "rule r\n  command = " + command + "\n  depfile = p.d\nbuild p.DF: r\n");
  for (const char* tool : {"make", "ninja"}) {
    const auto builds = [&] {
      return run({tool}, dir_.path()).out.find("p.DF: ") != std::string::npos;
    };
    std::filesystem::remove(dir_ / "p.DF");
    std::filesystem::last_write_time(dir_ / picture,
                                     std::filesystem::last_write_time(dir_ / "p.kmc"));
    EXPECT_TRUE(builds()) << tool;
    EXPECT_FALSE(builds()) << tool;
    std::filesystem::last_write_time(
        dir_ / picture,
        std::filesystem::last_write_time(dir_ / "p.DF") + std::chrono::milliseconds(1));
    EXPECT_TRUE(builds()) << tool;
  }
}

TEST_F(Build, AGuessedLayoutNeedsItsFlag) {
  dir_.write("p.kmc", "eDIP320-8\nMacro: 1\n#DL");
  EXPECT_THAT(fails(0, {"build", "p.kmc"}), HasSubstr("--assumed-layout"));
  EXPECT_TRUE(dir_.has("p.h"));
  EXPECT_FALSE(dir_.has("p.DF"));
  ok({"build", "p.kmc", "--assumed-layout"});
  EXPECT_THAT(fails(1, {"flash", "p.DF", "--port", "none"}), HasSubstr("--assumed-layout"));
}

TEST_F(Build, TextStaysTextInTheHeader) {
  const std::string title = R"(*/ ??/ \n %s /* \)";
  dir_.write("int main.kmc", "GE120-5NV24 \"" + title + "\"\nint = 1\nMacro: int\n#Z 0,0,\"*/\"");
  ok({"build", "int main.kmc", "-o", "b.h"});
  dir_.write("use.c",
             "#include <stdio.h>\n#include \"b.h\"\nint main(void) { fputs(b_title, stdout); "
             "return 0; }\n");
  const Outcome compiled =
      run({"cc", "-std=c99", "-Wall", "-Werror", "use.c", "-o", "use"}, dir_.path());
  ASSERT_EQ(compiled.status, 0) << compiled.err;
  EXPECT_EQ(run({dir_ / "use"}).out, title);
}

TEST_F(Build, InitWritesAProjectForEveryDeviceAndOverwritesNothing) {
  for (const Device& device : all_devices()) {
    const std::string name(device.name);
    ok({"init", name, "--device", name});
    ok({"build", name + "/project.kmc", "--werror"});
    ok({"preview", name + "/project.kmc", "-o", "screen.png"});
    EXPECT_THAT(art_in("screen.png"),
                testing::AllOf(HasSubstr("W"), testing::ContainsRegex("[^W/]")))
        << name;
  }
  ok({"init"});
  dir_.write("project.kmc", "mine");
  fails(1, {"init"});
  EXPECT_EQ(dir_.read("project.kmc"), "mine");
}

}  // namespace
}  // namespace edipc::test
