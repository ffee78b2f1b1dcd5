#include "compiler/checks/gauge_touch.h"

#include <fmt/core.h>

namespace edipc {
namespace {

/// By the meter's number: whether the instrument in it runs counter-clockwise.
using MeterDirections = std::map<int, bool>;

bool is_meter_command(const Command& command, Op op) {
  return command.spec != nullptr && command.spec->op == op && command.spec->tool != Tool::kBar;
}

bool places_backward_gauge(const Definitions& definitions, const Command& command) {
  const Definition* instrument =
      definitions.find_on_any_page(ObjectKind::kInstrument, command.get(Role::kPicture));
  return instrument != nullptr && instrument->converted &&
         instrument->converted->asset.counter_clockwise;
}

/// True for the meters that never hold anything else, whichever macro ran before.
MeterDirections directions_throughout(const Definitions& definitions) {
  MeterDirections meters;
  for (const Definition& definition : definitions.in_source_order()) {
    for (const PlacedCommand& placed : definition.commands) {
      if (!is_meter_command(placed.command, Op::kInstrument)) continue;
      bool& backward = meters.emplace(placed.command.get(Role::kNumber), true).first->second;
      backward = backward && places_backward_gauge(definitions, placed.command);
    }
  }
  return meters;
}

}  // namespace

void check_gauge_touch(const Definitions& definitions, Reporter& report) {
  const MeterDirections throughout = directions_throughout(definitions);
  if (throughout.empty()) return;
  for (const Definition& definition : definitions.in_source_order()) {
    MeterDirections meters = throughout;
    for (const PlacedCommand& placed : definition.commands) {
      const Command& command = placed.command;
      if (is_meter_command(command, Op::kInstrument))
        meters[command.get(Role::kNumber)] = places_backward_gauge(definitions, command);
      if (!is_meter_command(command, Op::kGaugeByTouch) || !meters[command.get(Role::kNumber)])
        continue;
      report.warn(Warning::kGaugeTouch, placed.place,
                  fmt::format("the gauge of instrument {} runs counter-clockwise, so a touch sets "
                              "other values than it shows",
                              command.get(Role::kNumber)),
                  "let its 'to' be above its 'from', and swap the values in #IP and the scale's "
                  "'min' and 'max'");
    }
  }
}

}  // namespace edipc
