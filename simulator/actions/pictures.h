// The commands for pictures, hardcopies and the clipboard.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

bool run_pictures(Machine& m, const Command& command);

}  // namespace edipc::sim
