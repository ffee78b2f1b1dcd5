// The commands that mix colours and make areas blink.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void reset_colours(Machine& m);
bool run_colours(Machine& m, const Command& command);

}  // namespace edipc::sim
