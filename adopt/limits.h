// What keeps the learner quick on any input. See docs/limits.md.
#pragma once

#include <cstddef>

#include "support/error.h"

namespace edipc::adopt {

inline constexpr std::size_t kMostSamples = 32;
inline constexpr std::size_t kLargestFile = std::size_t{16} << 20;
/// Before the first block, and after the last.
inline constexpr std::size_t kLongestWrapping = 1024;
/// The head and the tables together.
inline constexpr std::size_t kLargestTables = std::size_t{256} << 10;
inline constexpr std::size_t kMostUnexplained = 256;
inline constexpr std::size_t kMostRivals = 63;

/// Counts the steps of a search, each about as long as reading an entry.
class Budget {
 public:
  /// Throws InputError once all are spent.
  void spend(std::size_t steps) {
    if (steps > left_) throw InputError("there are too many ways to read its tables");
    left_ -= steps;
  }

 private:
  std::size_t left_ = 200'000'000;
};

}  // namespace edipc::adopt
