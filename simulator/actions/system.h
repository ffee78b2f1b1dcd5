// Settings, the backlight, power, and what a display says about itself.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

bool run_system(Machine& m, const Command& command);

}  // namespace edipc::sim
