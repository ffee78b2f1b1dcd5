#include <fmt/chrono.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>
#include <thread>

#include "cli/console.h"
#include "cli/flash_run.h"
#include "cli/progress_bars.h"
#include "flasher/programmer.h"
#include "project/reports/json_reports.h"
#include "support/checksum.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

constexpr std::array<std::string_view, 4> kResultWords = {"failed", "verified", "sent, unverified",
                                                          "skipped"};

struct Unit {
  std::string port;
  FlashReport report{};
  int baud = 0;
  int retries = 0;
  Duration time{};
  std::optional<Diagnostic> error{};
  ExitStatus status = ExitStatus::kDone;

  [[nodiscard]] std::string_view result() const {
    return kResultWords[static_cast<int>(report.result)];
  }
};

void flash_unit(Unit& unit, const FlashFlags& flags, const FlashJob& job) {
  const Duration start = steady_now();
  std::unique_ptr<Port> port;
  std::optional<Connection> connection;
  try {
    port = open_port(unit.port);
    flash(connection.emplace(*port, flags.link.options_for(unit.port)), job, unit.report);
    if (flags.require_verify && unit.report.result == FlashResult::kUnverified) {
      throw LinkError(fmt::format("sent, unverified: {}", unit.report.notes.back()),
                      "--require-verify or Verify makes that a failure");
    }
  } catch (const std::exception& error) {
    unit.error = diagnostic_of(error);
    unit.error->location.file = unit.port;
    unit.status = std::max(status_of(error), ExitStatus::kBadUsage);
  }
  if (connection)
    std::tie(unit.baud, unit.retries) = std::pair(connection->baud(), connection->retries());
  unit.time = steady_now() - start;
}

std::string record_of(const Unit& unit, const Path& file, const std::string& hash) {
  const FlashReport& report = unit.report;
  const Identity& identity = report.identity;
  const auto if_known = [](bool known, const auto& value) {
    return known ? Json(value()) : Json();
  };
  const auto rounded = [](Duration time) { return static_cast<double>(time / 1ms) / 1000; };
  const Json record = {
      {"port", unit.port},
      {"result", unit.result()},
      {"ok", !unit.error},
      {"time", fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))},
      {"device", if_known(identity.device != nullptr, [&] { return identity.device->name; })},
      {"firmware", if_known(!identity.version.empty(), [&] { return identity.version; })},
      {"baud", if_known(unit.baud > 0, [&] { return unit.baud; })},
      {"file", file.string()},
      {"sha256", hash},
      {"crc", if_known(identity.flash.has_value(), [&] { return crc_text(identity.flash->crc); })},
      {"bytes_sent", report.bytes_sent},
      {"only_changes", report.only_changes},
      {"retries", unit.retries},
      {"seconds", rounded(unit.time)},
      {"sending_seconds", rounded(report.sending_time)},
      {"notes", report.notes},
      {"error", if_known(unit.error.has_value(), [&] { return unit.error->message; })}};
  return to_text(record, -1) + '\n';
}

std::string summary_of(const Unit& unit) {
  const FlashReport& report = unit.report;
  std::string text = fmt::format("{}: {}", printable(unit.port), unit.result());
  if (report.result == FlashResult::kAlreadyHeld)
    text += ", as the display holds this image already";
  if (report.identity.flash) text += fmt::format(", CRC ${}", crc_text(report.identity.flash->crc));
  text += fmt::format(" ({} bytes in {:.1f} s, {} retries)\n", with_thousands(report.bytes_sent),
                      seconds_of(unit.time), unit.retries);
  for (const std::string& remark : report.notes) text += fmt::format("  {}\n", remark);
  return text;
}

const Upload& upload_of(const Project& project, const FlashFlags& flags) {
  if (project.device != nullptr && !project.device->scheme) {
    throw InputError(fmt::format("the {} has no flash", project.device->name),
                     "send a macro with `edipc send --macro`");
  }
  if (!project.upload || (project.upload->assumed_layout && !flags.build.assumed_layout)) {
    throw InputError(fmt::format("{}: the {}'s layout is only a guess, and a wrong one replaces "
                                 "the display's fonts with rubbish",
                                 flags.file.string(), project.device->name),
                     "to flash it all the same, give --assumed-layout");
  }
  return *project.upload;
}

class Flash final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", flags_.file, "A .DF, an .EEP, or a .kmc to build first")
        .required = true;
    flags_.link.declare(options, true);
    options.number("--new-address", {0, 255}, flags_.link.link.address_after_restart,
                   "The address that the new power-on macro sets");
    options.value("--since", "OLD", flags_.since,
                  "If the display holds this file, write only the blocks that differ");
    options.flag("--skip-identical", flags_.skip_identical,
                 "Leave a display alone that holds the image already");
    options.flag("--require-verify", flags_.require_verify,
                 "Fail where the display cannot report its CRC");
    options.flag("--assumed-layout", flags_.build.assumed_layout,
                 "Allow a file whose layout is only a guess");
    options.flag("--json", flags_.json, "Print a line of JSON for each display");
    options.value("--log", "FILE", flags_.log, "Append those lines to a file");
    declare_build_flags(options, flags_.build);
  }

  ExitStatus run() override { return flash_ports(flags_); }

 private:
  FlashFlags flags_;
};

}  // namespace

ExitStatus flash_ports(FlashFlags flags) {
  const Project project = open_project(flags.file, flags.build);
  const Upload& upload = upload_of(project, flags);
  const std::optional<Upload> since =
      flags.since ? std::optional(load_upload(*flags.since)) : std::nullopt;
  flags.link.take_defaults(project.compilation.transfer);
  flags.require_verify |= project.compilation.transfer.verify;
  const std::vector<std::string>& ports = flags.link.ports;
  if (ports.empty()) throw UsageError("no port is given", "give --port; `edipc ports` lists them");
  if (std::set(ports.begin(), ports.end()).size() != ports.size())
    throw UsageError("a port is given twice");
  // Tried first, so that no display is flashed without its record.
  if (flags.log) append_to_file(*flags.log, {});

  std::vector<Unit> units(ports.size());
  {
    ProgressBars bars(ports, errors_go_to_terminal() && !flags.link.trace);
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < units.size(); ++i) {
      units[i].port = ports[i];
      threads.emplace_back([&, i] {
        flash_unit(units[i], flags,
                   {&upload, since ? &*since : nullptr, flags.skip_identical,
                    [&](std::size_t done, std::size_t total) { bars.update(i, done, total); }});
        bars.finish(i, std::string(units[i].result()));
      });
    }
  }
  ExitStatus status = ExitStatus::kDone;
  const std::string hash = sha256(upload.bytes);
  std::string records;
  for (const Unit& unit : units) {
    if (unit.error) report(*unit.error);
    if (!unit.error && !flags.json) print(summary_of(unit));
    records += record_of(unit, flags.file, hash);
    status = std::max(status, unit.status);
  }
  if (flags.json) print(records);
  if (flags.log) append_to_file(*flags.log, as_bytes(records));
  return status;
}

std::unique_ptr<Subcommand> make_flash() { return std::make_unique<Flash>(); }

}  // namespace edipc::cli
