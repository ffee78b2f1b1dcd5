// Ports, the matrix keypad and the analogue inputs.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void change_inputs(Machine& m, int levels);
void press_matrix_key(Machine& m, int key);
void scan_analog(Machine& m);
bool run_inputs(Machine& m, const Command& command);

}  // namespace edipc::sim
