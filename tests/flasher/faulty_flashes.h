// Seeded flashes over a faulty line, for the tests and the benchmark.
#pragma once

#include <cstddef>

namespace edipc::test {

struct FaultTally {
  int verified = 0;
  int unverified = 0;
  int failed = 0;
  /// Called verified, although the flash holds something else.
  int false_successes = 0;
  std::size_t faults = 0;
};

/// Goes through every display that has flash, with and without the protocol.
FaultTally run_faulty_flashes(unsigned count);

}  // namespace edipc::test
