// The commands for points, lines, areas and borders.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

bool run_shapes(Machine& m, const Command& command);

}  // namespace edipc::sim
