// The terminal.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void print(Machine& m, ByteView text);
/// Where the cursor is; empty if it is hidden.
Rect cursor_area(const Machine& m);
std::string version_text(const Machine& m);
bool run_terminal(Machine& m, const Command& command);

}  // namespace edipc::sim
