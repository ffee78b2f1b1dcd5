#include "tests/fuzz/targets.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

// inputs/<target>/ holds each finding, and a few inputs that the fuzzer grew.
TEST(Fuzz, StoredInputsDoNoHarm) {
  int replayed = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_root() / "tests/fuzz/inputs")) {
    if (entry.is_directory()) continue;
    const auto target = std::ranges::find(
        fuzz::all_targets(), entry.path().parent_path().filename().string(), &fuzz::Target::name);
    ASSERT_NE(target, fuzz::all_targets().end()) << entry.path();
    EXPECT_NO_THROW(fuzz::run_target(*target, read_file(entry.path()))) << entry.path();
    ++replayed;
  }
  EXPECT_GT(replayed, 0);
}

}  // namespace
}  // namespace edipc::test
