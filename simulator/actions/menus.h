// Menus.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

void open_key_menu(Machine& m, const TouchArea& key);
void mark_item_at(Machine& m, Point point);
/// Gives the item that was marked.
int close_menu(Machine& m);
bool run_menus(Machine& m, const Command& command);

}  // namespace edipc::sim
