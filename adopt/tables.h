// From the chosen candidates to a layout's directories and fixed tables.
#pragma once

#include "adopt/combinations.h"

namespace edipc::adopt {

/// A kind gets the pages from the first to the last that were seen. False if their slots are not
/// evenly spaced.
bool add_directories(const Combination& combination, Layout& layout);

/// Each table reaches from the numbers that were seen as far as the display has numbers, the head
/// has only filler, and no other table could reach. `is_taken` marks the head's other bytes.
void add_fixed_tables(const Device& device, const Combination& combination,
                      const std::vector<bool>& is_taken, Layout& layout);

}  // namespace edipc::adopt
