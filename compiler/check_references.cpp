#include <fmt/core.h>

#include "compiler/checks.h"

namespace edipc {
namespace {

void require_object(BuildState& build, ObjectKind kind, int number, const Place& place) {
  const Device& device = *build.program.device;
  if (!device.has(kind) || device.in_rom(kind, number)) return;
  // Any page will do, since the host may have chosen it.
  const auto found = build.defined.lower_bound({kind, number});
  if (found == build.defined.end() || found->first.kind != kind || found->first.number != number) {
    build.report.warn(is_macro(kind) ? Warning::kUndefinedMacro : Warning::kUndefinedAsset, place,
                      fmt::format("{} is never defined", describe({kind, number})));
  } else if (build.options.index && !found->second->place.file->built_in) {
    build.result.references.push_back({place.location(), found->second->place.location(), ""});
  }
}

void check_command(BuildState& build, const Command& command, const Place& place) {
  const Device& device = *build.program.device;
  const CommandSpec& spec = *command.spec;
  for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
    if (const auto kind = spec.parameters[i].refers_to)
      require_object(build, *kind, command[i], place);
  }
  // A series may have gaps, so only its start must exist.
  if (spec.op == Op::kCallOnce || spec.op == Op::kCallCyclic || spec.op == Op::kCallPingPong) {
    require_object(build, ObjectKind::kMacro, command[0], place);
  }
  if (spec.op == Op::kProcess) require_object(build, device.process_kind, command[2], place);

  if (!build.options.firmware) return;
  const auto first = device.first_firmware.find(spec.letters);
  if (first != device.first_firmware.end() && first->second > *build.options.firmware) {
    build.report.warn(Warning::kFirmware, place,
                      fmt::format("#{} needs firmware {}, but --firmware is {}", spec.letters,
                                  to_string(first->second), to_string(*build.options.firmware)));
  }
}

}  // namespace

void check_references(BuildState& build) {
  for (const Definition& definition : build.definitions) {
    for (const auto& [command, place] : definition.commands) {
      if (command.spec != nullptr) check_command(build, command, place);
    }
  }
}

}  // namespace edipc
