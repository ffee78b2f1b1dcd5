// Defining, drawing and asking about touch areas.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void draw_key(Machine& m, const TouchArea& key, bool selected);
void set_switch(Machine& m, TouchArea& key, bool on);
void add_touch_area(Machine& m, TouchArea area);
bool run_keys(Machine& m, const Command& command);

}  // namespace edipc::sim
