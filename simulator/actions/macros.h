// Calls, pages, and everything that runs on a timer.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// Runs the macro once the display is free. False if it is not defined.
bool trigger(Machine& m, ObjectKind kind, int number);
void call(Machine& m, ObjectId id);
/// "power-on macro -> macro 1".
std::string call_chain(const Machine& m);
/// When the next delayed macro, process or animation frame is due, and running it.
std::optional<Duration> next_timer(const Machine& m);
void fire_timer(Machine& m);
bool run_macros(Machine& m, const Command& command);

}  // namespace edipc::sim
