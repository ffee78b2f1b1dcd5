// The commands for text.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

std::size_t glyph_bytes(Machine& m);
bool run_text(Machine& m, const Command& command);

}  // namespace edipc::sim
