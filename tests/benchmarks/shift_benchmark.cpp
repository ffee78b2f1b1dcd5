// Usage: edipc_shift_benchmark [SHIFTS [FIRST_SEED]]
#include <fmt/core.h>

#include "support/text.h"
#include "tests/flasher/line/shifts.h"

int main(int argc, char** argv) {
  const int shifts = edipc::parse_int(argc > 1 ? argv[1] : "").value_or(10'000);
  const int first_seed = edipc::parse_int(argc > 2 ? argv[2] : "").value_or(0);
  const edipc::test::ShiftTally tally = edipc::test::run_shifts(first_seed, shifts);
  for (const std::string& rule : tally.broken_rules) fmt::print("{}\n", rule);
  fmt::print("{} shifts with {} units: {} PASS and {} FAIL; {} shifts broke a rule\n", shifts,
             tally.units, tally.passed, tally.failed, tally.broken_rules.size());
  return tally.broken_rules.empty() ? 0 : 1;
}
