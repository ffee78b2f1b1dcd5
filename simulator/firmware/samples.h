// Draws what a host would, for a preview without one.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// Draws those that stand where the running macro has got to.
void draw_due_samples(Machine& m, const std::vector<Sample>& samples);

}  // namespace edipc::sim
