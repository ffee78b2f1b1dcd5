// inspect, diff and extract.
#include <nlohmann/json.hpp>

#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using Images = Cli;

TEST_F(Images, InspectShowsTheTitleAndMacrosAsSource) {
  dir_.write("p.kmc", "eDIPTFT43-A \"Pump\"\nTouchMacro: 7[2]\n#GR 1,2,300,4\n#ZL 5,6,\"hi\"");
  ok({"build", "p.kmc"});
  EXPECT_THAT(ok({"inspect", "p.DF"}),
              testing::AllOf(HasSubstr("Pump"), HasSubstr("TouchMacro: 7[2]"),
                             testing::ContainsRegex("#GR 1, ?2, ?300, ?4"), HasSubstr("\"hi\"")));
  EXPECT_EQ(nlohmann::json::parse(ok({"inspect", "p.DF", "--json"}))["title"], "Pump");
}

TEST_F(Images, DiffNamesWhatDiffersWithStatus1) {
  write_art("a.png", "RG");
  write_art("b.png", "GR");
  dir_.write("a.kmc", "eDIPTFT43-A\nPicture: 1 <a.png>\nMacro: 1\n#DL\n#YS 1\nMacro: 2\n#DI");
  dir_.write("b.kmc", "eDIPTFT43-A\nPicture: 1 <b.png>\nMacro: 1\n#DL\n#YS 2\nMacro: 2\n#DI");
  ok({"build", "a.kmc"});
  ok({"build", "b.kmc"});
  const Outcome outcome = call({"diff", "a.DF", "b.DF"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out,
            "picture 1 differs\n  in its pixels\nmacro 1 differs\n  - #YS 1\n  + #YS 2\n");
}

TEST_F(Images, ADamagedFileIsAnErrorWithTheOffset) {
  ok({"build", sample("timer"), "-o", "good.EEP"});
  dir_.write("cut.EEP", dir_.read("good.EEP").substr(0, 1000));
  for (const Words& command :
       {Words{"inspect", "cut.EEP"}, Words{"extract", "cut.EEP", "-o", "out"},
        Words{"diff", "good.EEP", "cut.EEP"}})
    EXPECT_THAT(fails(1, command), testing::ContainsRegex("cut.EEP.*offset"));
  EXPECT_FALSE(dir_.has("out"));
}

TEST_F(Images, EverySampleSurvivesExtractAndRebuild) {
  for (const std::string& name : sample_names()) {
    // The GE120 has no flash, and no image is written for the eDIP128 and eDIP160.
    if (name == "status" || name == "counter" || name == "fan") continue;
    ok({"build", sample(name), "--assumed-layout", "--optimize", "-o", "first"});
    const std::string said = ok({"extract", "first", "-o", name});
    ok({"build", name + "/project.kmc", "--assumed-layout", "-o", "second"});
    if (dir_.read("first").find("edipc names") == std::string::npos) {
      EXPECT_TRUE(dir_.read("first") == dir_.read("second")) << name;
      continue;
    }
    // The extracted source has plain numbers, so its image lacks the list of automatic ones.
    EXPECT_THAT(said, HasSubstr("gives the same file, but for the list of names")) << name;
    ok({"diff", "first", "second"});
  }
}

TEST_F(Images, ExtractTakesNoPathFromTheFileAndReplacesNothingUnasked) {
  dir_.write("p.kmc", "eDIPTFT43-A \"../../up\"\nString: 1 \"../x\"");
  ok({"build", "p.kmc"});
  ok({"extract", "p.DF", "-o", "a/b"});
  EXPECT_EQ(run({"find", "a", "-type", "f"}, dir_.path()).out, "a/b/project.kmc\n");
  dir_.write("a/b/project.kmc", "edited");
  EXPECT_THAT(fails(1, {"extract", "p.DF", "-o", "a/b"}), HasSubstr("--force"));
  EXPECT_EQ(dir_.read("a/b/project.kmc"), "edited");
}

}  // namespace
}  // namespace edipc::test
