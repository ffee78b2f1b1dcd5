// Animations and their players.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void advance_player(Machine& m, Player& player);
bool run_animations(Machine& m, const Command& command);

}  // namespace edipc::sim
