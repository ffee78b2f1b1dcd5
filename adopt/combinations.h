// Picks one candidate for each group.
#pragma once

#include "adopt/table_search.h"

namespace edipc::adopt {

using Combination = std::vector<const Candidate*>;

/// Whether the two can both be right: they share no byte, and a kind's pages ascend.
bool are_compatible(const Candidate& a, const Candidate& b);

/// Whether two groups of different kinds hold the same bytes in the same pattern of numbers.
bool are_alike(const Specimens& specimens, const Group& a, const Group& b);

/// The first few of those that explain the most bytes. `options` has a list for each group, and all
/// directories in the result have slots of the given width.
std::vector<Combination> combine(const Specimens& specimens, std::vector<const Candidates*> options,
                                 std::size_t slot_address_bytes, Budget& budget);

}  // namespace edipc::adopt
