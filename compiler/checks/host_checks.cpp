#include "compiler/checks/host_checks.h"

#include <fmt/core.h>

#include "compiler/checks/checks.h"
#include "compiler/checks/screen_checks.h"

namespace edipc {
namespace {

void check_host_ranges(const Device& device, const PlacedCommand& placed, Reporter& report) {
  const CommandSpec& spec = *placed.command.spec;
  for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
    const Parameter& parameter = spec.parameters[i];
    const int value = placed.command[i];
    const bool coordinate =
        parameter.type != ParameterType::kByte && parameter.type != ParameterType::kWord;
    if (coordinate || device.allows(parameter, value)) continue;
    const Range range = device.range_of(parameter);
    report.warn(Warning::kOutOfRange, placed.place,
                fmt::format("'{}' of #{} is {}, but the data sheet gives {} to {}", parameter.name,
                            spec.letters, value, range.min, range.max));
  }
}

std::shared_ptr<const ConvertedAsset> as_converted(const Device& device, const Object& object) {
  ConvertedAsset converted{.asset = {.record = object.bytes}};
  // Keys take their size from these.
  if (object.id.kind == ObjectKind::kPicture || object.id.kind == ObjectKind::kButton)
    converted.asset.size = decode_asset(device.format_of(object.id.kind), object.bytes).extent();
  return std::make_shared<ConvertedAsset>(std::move(converted));
}

}  // namespace

/// The program as the checks know one: as the definitions of a source.
struct HostChecks::State {
  SourceFile file{"", "", {}};
  ExportSettings exports;
  AssetCache cache;
  Reporter unheard{WarningPolicy()};
  Definitions definitions{exports, cache, unheard};
};

HostChecks::HostChecks(const Program& program) : state_(std::make_unique<State>()) {
  const Device& device = *program.device;
  Definitions& definitions = state_->definitions;
  definitions.set_device(device);
  if (!device.layout || !device.layout->is_real() || program.objects.empty())
    definitions.rely_on_preloaded_fonts();
  for (const Object& object : program.objects) {
    try {
      const auto converted = is_asset(object.id.kind) ? as_converted(device, object) : nullptr;
      Definition& definition = definitions.define(object.id, {&state_->file});
      definition.converted = converted;
      if (!converted) definition.object.bytes = object.bytes;
    } catch (const InputError&) {
      // A damaged asset is as good as none.
      continue;
    }
  }
}

HostChecks::~HostChecks() = default;

std::vector<Diagnostic> HostChecks::check(const Command& command, const Settings& settings) {
  const Definitions& definitions = state_->definitions;
  const PlacedCommand placed{command, {&state_->file}};
  Reporter report{WarningPolicy()};
  check_host_ranges(*definitions.device(), placed, report);
  // The display itself tells of commands that are newer than its firmware.
  check_references(definitions, placed, std::nullopt, report);
  ScreenChecker screen(definitions, report);
  screen.start(settings, static_cast<Page>(settings[Role::kPage] % kPageCount));
  try {
    screen.check(command, placed.place);
  } catch (const InputError&) {
    // A font is damaged, which the display tells when it draws with it.
    return report.take();
  }
  return report.take();
}

}  // namespace edipc
