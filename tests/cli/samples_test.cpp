#include <set>

#include "tests/cli/program.h"

namespace edipc::test {
namespace {

class Sample : public Cli, public testing::WithParamInterface<std::string> {};

TEST_P(Sample, PassesItsUiTestWithNoWarning) {
  const std::string source = sample(GetParam());
  EXPECT_THAT(
      ok({"preview", source, "--werror", "--script", Path(source).replace_extension(".uitest")}),
      HasSubstr("expectations hold"));
}

TEST_P(Sample, GivesAHeaderThatCompilesAsC99AndCpp) {
  ok({"build", sample(GetParam()), "--emit", "bundle", "-o", "bundle.h"});
  dir_.write("use.c", "#include \"bundle.h\"\nint main(void) { return !bundle_device[0]; }\n");
  for (const Words& language : {Words{"c", "-std=c99"}, Words{"c++", "-std=c++11"}}) {
    const Outcome result = run({"cc", "-x", language[0], language[1], "-pedantic", "-Wall",
                                "-Wextra", "-Werror", "-fsyntax-only", "use.c"},
                               dir_.path());
    EXPECT_EQ(result.status, 0) << result.err;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Sample, testing::ValuesIn(sample_names()),
                         [](const auto& info) { return info.param; });

TEST(Samples, CoverEveryDevice) {
  std::set<const Device*> devices;
  for (const std::string& name : sample_names())
    devices.insert(compile({.source = sample(name)}).device);
  EXPECT_EQ(devices.size(), all_devices().size());
}

}  // namespace
}  // namespace edipc::test
