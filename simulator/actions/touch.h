// What a finger does.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void touch(Machine& m, Point point);
void release(Machine& m);

/// Between the panel's coordinates and the screen's, either way.
Point through_panel(const Machine& m, Point point);
std::vector<TouchAreaView> touch_area_views(const Machine& m);

}  // namespace edipc::sim
