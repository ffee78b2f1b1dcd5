#include <fmt/core.h>

#include "compiler/checks/checks.h"

namespace edipc {
namespace {

struct ReferenceCheck {
  const Definitions& definitions;
  std::optional<Firmware> firmware;
  Reporter& report;
};

void require_object(const ReferenceCheck& check, ObjectKind kind, int number, const Place& place) {
  const Device& device = *check.definitions.device();
  if (!device.has(kind) || device.in_rom(kind, number)) return;
  if (kind == ObjectKind::kFont && check.definitions.built_in_font(number) != nullptr) return;
  // Any page will do, since the host may have chosen it.
  const Definition* found = check.definitions.find_on_any_page(kind, number);
  if (found == nullptr) {
    check.report.warn(is_macro(kind) ? Warning::kUndefinedMacro : Warning::kUndefinedAsset, place,
                      fmt::format("{} is never defined", describe({kind, number})));
  }
}

void check_command(const ReferenceCheck& check, const Command& command, const Place& place) {
  const Device& device = *check.definitions.device();
  const CommandSpec& spec = *command.spec;
  for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
    if (const auto kind = spec.parameters[i].refers_to)
      require_object(check, *kind, command[i], place);
  }
  // A series may have gaps, so only its start must exist.
  if (spec.op == Op::kCallOnce || spec.op == Op::kCallCyclic || spec.op == Op::kCallPingPong) {
    require_object(check, ObjectKind::kMacro, command[0], place);
  }
  if (spec.op == Op::kProcess) require_object(check, device.process_kind, command[2], place);

  if (!check.firmware) return;
  const Firmware needed = device.firmware_for(spec, command.numbers.empty() ? -1 : command[0]);
  if (needed > *check.firmware) {
    check.report.warn(Warning::kFirmware, place,
                      fmt::format("#{} needs firmware {}, but --firmware is {}", spec.letters,
                                  to_string(needed), to_string(*check.firmware)));
  }
}

}  // namespace

void check_references(const Definitions& definitions, const PlacedCommand& placed,
                      std::optional<Firmware> firmware, Reporter& report) {
  if (placed.command.spec != nullptr)
    check_command({definitions, firmware, report}, placed.command, placed.place);
}

void check_references(const Definitions& definitions, std::optional<Firmware> firmware,
                      Reporter& report) {
  for (const Definition& definition : definitions.in_source_order()) {
    for (const PlacedCommand& placed : definition.commands)
      check_references(definitions, placed, firmware, report);
  }
}

}  // namespace edipc
