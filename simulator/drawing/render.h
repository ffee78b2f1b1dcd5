// From the canvas to what a person sees, and to a hardcopy.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// What a person sees now: blinking, the cursor, and a screen that is off.
Picture render(const Machine& m);
std::vector<ShownText> read_screen(const Machine& m);
void send_hardcopy(Machine& m, const Rect& area);

}  // namespace edipc::sim
