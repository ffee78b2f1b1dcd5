#include "cli/flash_run.h"

#include <fmt/core.h>

#include <set>
#include <thread>

#include "backends/images/layout_file.h"
#include "cli/console.h"
#include "cli/line_printer.h"
#include "project/project_watcher.h"
#include "project/serial_builds.h"
#include "support/os/interrupts.h"

namespace edipc::cli {
namespace {

Payload payload_of(const Project& project, const FlashFlags& flags) {
  if (project.device != nullptr && !project.device->scheme) {
    throw InputError(fmt::format("the {} has no flash", project.device->name),
                     "send a macro with `edipc send --macro`");
  }
  if (project.device != nullptr && project.device->scheme->preview_only &&
      (!project.upload || project.upload->assumed_layout)) {
    throw InputError(fmt::format("{}: the {}'s .EEP layout is unknown, so edipc writes none",
                                 flags.plan.file.string(), project.device->name),
                     "flash an .EEP that the vendor's compiler built, or send a macro with `edipc "
                     "send --macro`");
  }
  if (!project.upload || (project.upload->assumed_layout && !flags.build.assumed_layout)) {
    throw InputError(fmt::format("{}: the {}'s layout is only a guess, and a wrong one replaces "
                                 "the display's fonts with rubbish",
                                 flags.plan.file.string(), project.device->name),
                     "to flash it all the same, give --assumed-layout");
  }
  return {*project.upload,
          project.program.device != nullptr ? std::optional(project.program) : std::nullopt,
          project.layout, project.base};
}

void check_flags(const FlashFlags& flags) {
  const LinePlan& plan = flags.plan;
  if (!is_source(plan.file) && (plan.first_serial || flags.build.base))
    throw UsageError("--serial and --base need a .kmc, which can be built again");
  if (flags.watch && (plan.loop || plan.first_serial))
    throw UsageError("--watch goes with neither --loop nor --serial");
  if (flags.link.link.address_after_restart && flags.link.addresses.size() > 1)
    throw UsageError("--new-address would give several displays one address");
}

void check_ports(const LinkFlags& link) {
  if (link.ports.empty())
    throw UsageError("no port is given", "give --port; `edipc ports` lists them");
  if (std::set(link.ports.begin(), link.ports.end()).size() != link.ports.size())
    throw UsageError("a port is given twice");
  if (std::set(link.addresses.begin(), link.addresses.end()).size() != link.addresses.size())
    throw UsageError("an address is given twice");
}

Project wait_for_edit(ProjectWatcher& watcher, const Bytes& flashed) {
  for (; !stop_requested(); std::this_thread::sleep_for(20ms)) {
    std::optional<ProjectWatcher::Result> result = watcher.poll();
    if (result && result->project && result->project->upload &&
        result->project->upload->bytes == flashed)
      continue;
    if (result) report(result->diagnostics);
    if (result && result->project) return std::move(*result->project);
  }
  return {};
}

}  // namespace

ExitStatus flash_ports(FlashFlags flags) {
  check_flags(flags);
  LinePlan& plan = flags.plan;
  // Each unit's notes say what is assumed about it.
  flags.build.note_assumed_directories = false;
  std::optional<SerialBuilds> serials;
  std::optional<ProjectWatcher> watcher;
  Project project;
  if (plan.first_serial) {
    serials.emplace(plan.file, flags.build);
    const bool built = serials->build_first(*plan.first_serial, project);
    if (report(project.compilation.diagnostics) || !built) throw Failed();
    plan.build_for = [&](int serial) { return payload_of(serials->build(serial), flags); };
  } else {
    project = open_project(plan.file, flags.build);
  }
  if (flags.watch) watcher.emplace(plan.file, flags.build);
  Payload load = payload_of(project, flags);
  const std::optional<Upload> since =
      flags.since ? std::optional(load_upload(*flags.since)) : std::nullopt;

  flags.link.take_defaults(project.compilation.transfer);
  check_ports(flags.link);
  plan.ports = flags.link.ports;
  plan.addresses = flags.link.addresses;
  plan.link_options = [&](const std::string& port) { return flags.link.options_for(port); };
  plan.layout_file = plan.file.parent_path() / kLayoutFileName;
  plan.since = since ? &*since : nullptr;
  plan.require_verify |= project.compilation.transfer.verify;

  LinePrinter printer(plan.ports, {flags.json, errors_go_to_terminal() && !flags.link.trace,
                                   plan.loop || plan.wait, plan.loop});
  ProductionLine line(plan, printer);
  stop_requested();
  for (bool first = true;; first = false) {
    printer.begin();
    line.run(load);
    const ExitStatus status = printer.finish();
    // Ctrl-C is the usual end of a loop or a watch.
    if (!plan.loop && !flags.watch) obey_stop_request();
    if (!watcher || line.log_failed) return status;
    if (first) note(fmt::format("watching {}; Ctrl-C ends it", plan.file.string()));
    project =
        wait_for_edit(*watcher, status == ExitStatus::kDone || first ? load.upload.bytes : Bytes());
    if (stop_requested()) return status;
    load = payload_of(project, flags);
  }
}

}  // namespace edipc::cli
