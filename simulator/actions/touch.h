// What a finger does.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void touch(Machine& m, Point point);
void release(Machine& m);

}  // namespace edipc::sim
