// Runs the user's own command for a unit.
#pragma once

#include "flasher/line/unit.h"

namespace edipc {

struct AfterCommand {
  std::string line{};
  Duration limit = 10min;
};

/// The command gets the unit's record on its input, and the main fields as EDIPC_ variables. It is
/// stopped at its limit, or once `cancelled` gives true.
AfterOutcome run_after_command(const AfterCommand& command, const Unit& unit,
                               const std::function<bool()>& cancelled);

}  // namespace edipc
