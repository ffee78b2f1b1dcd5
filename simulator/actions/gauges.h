// Bargraphs and instruments.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void set_gauge(Machine& m, GaugeId id, int value);
void touch_gauge(Machine& m, GaugeId id, Point point);
void send_gauge(Machine& m, GaugeId id);
bool run_gauges(Machine& m, const Command& command);

}  // namespace edipc::sim
