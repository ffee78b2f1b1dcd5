// Seeded shifts on a production line, for the tests and the benchmark.
#pragma once

#include <string>
#include <vector>

namespace edipc::test {

struct ShiftTally {
  int units = 0;
  int passed = 0;
  int failed = 0;
  /// The first rule that each shift broke, with its seed.
  std::vector<std::string> broken_rules{};
};

/// The seed chooses the model, the ports, the bus, the flags, and all that the operator does.
ShiftTally run_shifts(unsigned first_seed, unsigned count);

}  // namespace edipc::test
