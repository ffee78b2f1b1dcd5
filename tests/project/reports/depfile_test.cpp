#include "project/reports/depfile.h"

#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

/// A target whose depfile names two inputs in `folder`, for real build tools to read.
class DepfileTrial {
 public:
  explicit DepfileTrial(const std::string& folder)
      : inputs_{Path(folder) / "p.kmc", Path(folder) / "m.kmi"} {
    for (const Path& input : inputs_) set_age(dir_.write(input, ""), 2);
    dir_.write("p.d", depfile_text("p.DF", inputs_));
    dir_.write("Makefile", "p.DF:\n\t@echo BUILT\n-include p.d\n");
    dir_.write("build.ninja",
               "rule r\n  command = true\n  description = BUILT\n  depfile = p.d\n"
               "  generator = 1\nbuild p.DF: r\n");
    dir_.write("p.DF", "");
  }

  bool builds(const Words& tool) {
    const Outcome outcome = run(tool, dir_.path());
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    return outcome.out.find("BUILT") != std::string::npos;
  }

  bool builds_after_edit(std::size_t input, const Words& tool) {
    set_age(dir_ / inputs_[input], -1);
    const bool built = builds(tool);
    set_age(dir_ / inputs_[input], 2);
    return built;
  }

 private:
  static void set_age(const Path& file, int hours) {
    const auto now = std::filesystem::file_time_type::clock::now();
    std::filesystem::last_write_time(file, now - std::chrono::hours(hours));
  }

  TempDir dir_;
  std::vector<Path> inputs_;
};

TEST(Depfile, MakeAndNinjaMissNoEditWhateverTheNames) {
  const Words make{"make"};
  const Words ninja{"ninja", "-n"};
  for (const char mark : std::string_view(" !\"#$%&'()*+,:;<=>?@[\\]^`{|}~")) {
    const std::string folder = std::string("a") + mark + "b";
    SCOPED_TRACE(folder);
    DepfileTrial trial(folder);
    EXPECT_FALSE(trial.builds(make));
    EXPECT_TRUE(trial.builds_after_edit(0, make));
    EXPECT_TRUE(trial.builds_after_edit(1, make));
    EXPECT_TRUE(trial.builds_after_edit(1, ninja));
    // Ninja's reader has no way to spell these.
    if (std::string_view("\"&'*;<>?^`|").find(mark) != std::string_view::npos) continue;
    EXPECT_FALSE(trial.builds(ninja));
  }
}

TEST(Depfile, WhatMakeCannotReadIsRefusedOrRemarkedOn) {
  EXPECT_THAT(error_of([] { depfile_text("p.DF", {"a\nb"}); }), HasSubstr("cannot name"));
  EXPECT_TRUE(depfile_remark("/ci/label=linux/p.DF"));
  EXPECT_FALSE(depfile_remark("/ci/linux/p.DF"));
}

}  // namespace
}  // namespace edipc::test
