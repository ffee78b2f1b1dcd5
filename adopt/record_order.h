// The orders that could have put the records in the sequence in which they lie.
#pragma once

#include "adopt/arrangement.h"

namespace edipc::adopt {

/// Each has only its order and its areas filled in. Source order comes first.
std::vector<Arrangement> possible_orders(const std::vector<Site>& sites, const Layout& frame);

}  // namespace edipc::adopt
