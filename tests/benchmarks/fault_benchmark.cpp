// Usage: edipc_fault_benchmark [RUNS]
#include <fmt/core.h>

#include "support/text.h"
#include "tests/flasher/faulty_flashes.h"

int main(int argc, char** argv) {
  const int runs = edipc::parse_int(argc > 1 ? argv[1] : "").value_or(10'000);
  const edipc::test::FaultTally tally = edipc::test::run_faulty_flashes(runs);
  fmt::print(
      "{} flashes with {} faults: {} verified, {} unverified, {} failed; {} false successes\n",
      runs, tally.faults, tally.verified, tally.unverified, tally.failed, tally.false_successes);
  return tally.false_successes == 0 ? 0 : 1;
}
