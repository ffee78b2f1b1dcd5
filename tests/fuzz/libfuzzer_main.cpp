// One program for all targets; EDIPC_FUZZ_TARGET chooses.
#include <algorithm>
#include <cstdlib>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace edipc::fuzz;
  static const char* const name = std::getenv("EDIPC_FUZZ_TARGET");
  static const auto target =
      std::ranges::find(all_targets(), name != nullptr ? name : "", &Target::name);
  if (target == all_targets().end()) std::abort();
  run_target(*target, {data, size});
  return 0;
}
