// Defining, drawing and asking about touch areas.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// With a TFT's colours for a selected key in place of the usual ones.
ToolSettings as_selected(ToolSettings look);
/// Where the label of a selected key lies.
Rect shifted_by_press(const Rect& key, const ToolSettings& look);
/// As selected if it is on.
void draw_key(Machine& m, const TouchArea& key);
/// Turning on turns the others of its radio group off. Both draw what they change.
void turn_on(Machine& m, TouchArea& key);
void turn_off(Machine& m, TouchArea& key);
void add_touch_area(Machine& m, TouchArea area);
bool run_keys(Machine& m, const Command& command);

}  // namespace edipc::sim
