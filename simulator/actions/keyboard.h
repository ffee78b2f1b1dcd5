// The eDIPTFT70's touch keyboard.
#pragma once

#include "simulator/firmware/machine.h"

// Its rows, codes, labels and looks are documented. That #KP shows it, how wide its keys are and
// the words on its special keys are assumed. What it tells a host is unknown, so it tells nothing.
namespace edipc::sim {

void press_keyboard(Machine& m, Point point);
void release_keyboard(Machine& m);
bool run_keyboard(Machine& m, const Command& command);

}  // namespace edipc::sim
