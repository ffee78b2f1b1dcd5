#include "cli/flash_run.h"

#include <fmt/core.h>

#include <set>

#include "backends/images/layout_file.h"
#include "cli/console.h"
#include "cli/line_printer.h"
#include "cli/scanner.h"
#include "project/payloads.h"
#include "project/serial_builds.h"
#include "support/os/disk.h"
#include "support/os/interrupts.h"
#include "support/os/process.h"

namespace edipc::cli {
namespace {

void check_flags(const FlashFlags& flags) {
  const LinePlan& plan = flags.plan;
  if (!is_source(plan.run.file) && (plan.serials || flags.build.base))
    throw UsageError("--serial and --base need a .kmc, which can be built again");
  if (flags.watch && (plan.loop || plan.serials))
    throw UsageError("--watch goes with none of --loop, --count and --serial");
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
  link.require_rs485_for_addresses();
}

/// Turns the flags into a plan, and owns all that the plan refers to.
class FlashRun {
 public:
  explicit FlashRun(FlashFlags flags) : flags_(std::move(flags)), plan_(flags_.plan) {}

  ExitStatus run() {
    check_flags(flags_);
    choose_layout_file();
    // Each unit's notes say what is assumed about it.
    flags_.build.note_assumed_directories = false;
    const Path& file = plan_.run.file;
    const Project project =
        plan_.serials ? build_with_serial(*plan_.serials) : open_project(file, flags_.build);
    const Payload load = payload_of(project, file, flags_.build);
    complete_plan(project);

    const bool scans = scanner_.has_value();
    LinePrinter printer(plan_.ports,
                        {.json = flags_.json,
                         .bars = errors_go_to_terminal() && !flags_.link.trace && !scans,
                         .at_once = plan_.loop || plan_.wait || scans,
                         .tally = plan_.loop,
                         .has_log = plan_.log.has_value(),
                         .has_sets = plan_.addresses.size() > 1});
    ProductionLine line(plan_, printer);
    outlive_console();
    if (flags_.watch) {
      watch(line, load);
    } else {
      line.run(load);
    }
    // Ctrl-C is the usual end of a loop or a watch.
    if (!plan_.loop && !flags_.watch) obey_stop_request();
    return printer.exit_status();
  }

 private:
  void choose_layout_file() {
    std::optional<Path>& named = flags_.build.layout;
    plan_.layout_file = named.value_or(plan_.run.file.parent_path() / kLayoutFileName);
    if (!named || os::exists(*named) || !plan_.calibrate || !is_source(plan_.run.file)) return;
    note(fmt::format("{} does not exist yet; what a probe measures goes there", named->string()));
    named.reset();
  }

  Project build_with_serial(SerialPlan& serials) {
    SerialBuilds& builds = builds_.emplace(plan_.run.file, flags_.build, plan_.layout_file);
    Project project;
    const Serial first = serials.first ? Serial::counted(*serials.first) : Serial{"0"};
    const bool built = builds.build_first(first, project);
    if (report(project.compilation.diagnostics) || !built) throw Failed();
    serials.build = [&builds](const Serial& serial) { return builds.build(serial); };
    serials.changes_image = builds.changes_image();
    return project;
  }

  void complete_plan(const Project& project) {
    const TransferDefaults& transfer = project.compilation.transfer;
    LinkFlags& link = flags_.link;
    link.take_defaults(transfer);
    check_ports(link);
    plan_.ports = link.ports;
    plan_.addresses = link.addresses;
    plan_.link_options = [&link](const std::string& port) { return link.options_for(port); };
    if (flags_.since) plan_.since = &since_.emplace(load_upload(*flags_.since, project));
    if (transfer.verify) plan_.require_verify = true;
    if (plan_.serials && !plan_.serials->first) {
      Scanner& scanner = scanner_.emplace();
      plan_.serials->ask = ask_through(scanner);
      // A pipe holds the numbers of the units to come.
      if (os::is_terminal(os::Stream::kInput))
        plan_.serials->drop_scans = [&scanner] { return scanner.drop_waiting_lines(); };
    }
    if (flags_.after.line.empty()) return;
    plan_.after = [this](const Unit& unit) {
      return run_after_command(flags_.after, unit, stop_requested);
    };
  }

  [[nodiscard]] AskOperator ask_through(Scanner& scanner) const {
    const bool is_typed = os::is_terminal(os::Stream::kInput);
    // With several seats, nothing tells which unit a scan that came unasked was meant for.
    const bool drops_early_scans =
        is_typed && (plan_.ports.size() > 1 || plan_.addresses.size() > 1);
    return [&scanner, is_typed, drops_early_scans](const std::string& question,
                                                   const std::function<bool()>& cancelled) {
      if (drops_early_scans) scanner.drop_waiting_lines();
      print_error(question);
      std::optional<std::string> line = scanner.next_line(cancelled);
      if (!is_typed || !line) print_error(printable(line.value_or("")) + '\n');
      return line;
    };
  }

  void watch(ProductionLine& line, const Payload& load) const {
    const auto print_all = [](const std::vector<Diagnostic>& diagnostics) { report(diagnostics); };
    const auto is_over = [&line] { return stop_requested() || line.is_closing(); };
    EditedPayloads edits(plan_.run.file, flags_.build, {print_all, is_over});
    bool announced = false;
    line.watch(load, [&](const Bytes& held) {
      if (!announced) note(fmt::format("watching {}; Ctrl-C ends it", plan_.run.file.string()));
      announced = true;
      return edits.next(held);
    });
  }

  FlashFlags flags_;
  LinePlan& plan_;
  std::optional<SerialBuilds> builds_;
  std::optional<Scanner> scanner_;
  std::optional<Upload> since_;
};

}  // namespace

ExitStatus flash_ports(FlashFlags flags) { return FlashRun(std::move(flags)).run(); }

}  // namespace edipc::cli
