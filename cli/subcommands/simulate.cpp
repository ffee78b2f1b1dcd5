#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "preview/virtual_display.h"
#include "preview/web/live_preview.h"
#include "project/layout_choice.h"
#include "support/file_ledger.h"
#include "support/os/interrupts.h"

namespace edipc::cli {
namespace {

double read_fault_rate(const std::string& percent) {
  char* end = nullptr;
  const double rate = std::strtod(percent.c_str(), &end) / 100;
  if (*end != 0 || !(rate >= 0 && rate <= 1))
    throw UsageError("--faults takes 0 to 100, as in 0.5");
  return rate;
}

void print_observations(const Observations& seen) {
  for (const TraceLine& line : seen.trace) print_error(line.text + '\n');
  report(seen.findings);
}

class Simulate final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", file_, "A .kmc, .DF or .EEP for the display to hold");
    declare_device(options, device_, "The model, if there is no FILE (eDIPTFT43-A)");
    options.value("--pty", "LINK", pty_, "Serve a pseudo-terminal, with this link to it");
    options.number("--listen", {0, 65535}, listen_,
                   "Serve this TCP port on loopback; 0 takes a free one");
    options.flag("--web", web_, "Serve a live page on loopback, and rebuild when a file changes");
    options.number("--web-port", {0, 65535}, web_port_, "The page's port (a free one)");
    options.number("-b,--baud", {50, 4'000'000}, cable_.baud,
                   "Pace the line at this rate, and understand no other");
    options.add({"--no-protocol", "", "Turn the small protocol off",
                 [this](const std::string& /*text*/) { line_.protocol = false; }});
    options.number(
        "--address", {0, 255}, addresses_,
        "The RS-485 address (7, which needs no selecting); each further one adds a display");
    options.flag("--echo", line_.echo, "Echo the host's bytes, as a two-wire adapter does");
    options.flag("--write-protect", display_.write_protected,
                 "Take flash writes and change nothing");
    options.add({"--faults", "PERCENT", "Damage, lose or refuse so many packets",
                 [this](const std::string& text) { line_.fault_rate = read_fault_rate(text); }});
    options.number("--seed", {0, INT32_MAX}, line_.seed, "Picks the faults (1)");
    options.flag("--trace", trace_, "Show and check the host's commands, and show the replies");
    declare_hardships(options);
    options.value("--dump", "FILE", dump_, "Write the flash's image to a file after each restart");
    declare_build_flags(options, flags_);
    declare_base(options, flags_);
  }

  ExitStatus run() override {
    if (web_port_) web_ = true;
    check_usage();
    stop_requested();
    if (!addresses_.empty()) line_.address = addresses_[0];
    display_.firmware = flags_.compile.firmware;
    // With the page, a source that has errors is served too, and shows them.
    if (file_ && web_) read_file(*file_);
    if (file_ && (!web_ || addresses_.size() > 1)) open_file(*file_);

    std::unique_ptr<sim::Display> display = powered_display(watched_options());
    std::unique_ptr<sim::HostSocket> socket = open_socket();
    const std::string port = socket ? socket->name() : "";
    sim::LiveDisplay live(std::move(display), std::move(socket), line_, cable_);
    for (std::size_t i = 1; i < addresses_.size(); ++i)
      live.add_neighbour(powered_display(display_), addresses_[i]);
    std::optional<LivePreview> preview;
    if (web_) preview.emplace(live, page_options());
    // Now that the inputs are known, and not only once a host has flashed.
    FileLedger* ledger = FileLedger::current();
    if (dump_ && ledger != nullptr) ledger->claim({{*dump_, Writing::kRepeatedly}});

    const std::string_view model = live.use([](sim::Display& d) { return d.device().name; });
    if (!port.empty()) print(fmt::format("a virtual {} is at {}\n", model, port));
    if (preview)
      print(fmt::format("a virtual {} is at http://127.0.0.1:{}/\n", model, preview->port()));
    Monitor monitor(project_ ? &*project_ : nullptr, flags_.compile.warnings);
    while (!stop_requested()) {
      live.serve();
      // The page has a monitor of its own.
      if (!web_) print_observations(live.use([&](sim::Display& d) { return monitor.look_at(d); }));
      if (dump_) live.use([&](sim::Display& d) { dump_after_restart(d, *dump_); });
    }
    return ExitStatus::kDone;
  }

 private:
  void check_usage() const {
    if (pty_ && listen_) throw UsageError("give --pty or --listen, not both");
    if (!pty_ && !listen_ && !web_)
      throw UsageError(kOnWindows ? "give --listen PORT or --web"
                                  : "give --pty LINK, --listen PORT or --web");
    if (telnet_ && !listen_) throw UsageError("--telnet needs --listen");
  }

  void declare_hardships(Options& options) {
    options.milliseconds("--latency", {0, 60'000}, cable_.latency,
                         "Delay each answer, as a slow bridge does");
    options.milliseconds("--write-time", {0, 60'000}, display_.write_time,
                         "How long writing a block takes (5)");
    options.flag("--late-ack", line_.late_answers, "Answer nothing while a block is written");
    options.milliseconds("--restart-time", {0, 60'000}, display_.restart_time,
                         "How long a restart takes (200)");
    options.add({"--no-rtscts", "",
                 "Lose the bytes that find no room, even if the host heeds RTS/CTS",
                 [this](const std::string& /*text*/) { cable_.handshake = false; }});
    options.add({"--worn-cell", "ADDRESS", "Always write one bit wrong at this flash address",
                 [this](const std::string& text) {
                   display_.worn_cell =
                       static_cast<Address>(read_number("--worn-cell", text, {0, 0xFFFFFF}));
                 }});
    options.flag("--preamble-crc", display_.reports_whole_crc,
                 "Report the preamble's CRC, not the image's own");
    options.value("--version-text", "TEXT", display_.version_text, "Answer #SV with this");
    options.flag("--telnet", telnet_, "Serve --listen as a serial server in telnet mode does");
  }

  void open_file(const Path& file) {
    const Project& project = project_.emplace(open_for_simulation(file, flags_));
    if (device_ != nullptr && device_ != project.device) {
      throw InputError(fmt::format("{} is for the {}, not the {}", file.string(),
                                   project.device->name, device_->name));
    }
  }

  /// For the first display on the line, which the page and the trace show.
  [[nodiscard]] sim::DisplayOptions watched_options() const {
    sim::DisplayOptions options = display_;
    options.tracks_origins = web_;
    options.tracks_text = web_ || trace_;
    options.tracks_traffic = web_ || trace_;
    return options;
  }

  [[nodiscard]] std::unique_ptr<sim::Display> powered_display(sim::DisplayOptions options) const {
    std::unique_ptr<sim::Display> display;
    if (project_) {
      display = make_display(*project_, options);
    } else {
      const Device& device = device_ != nullptr ? *device_ : require_device("eDIPTFT43-A");
      // One that was adopted here is what the files of this folder need.
      const LayoutChoice choice({}, flags_);
      if (flags_.layout || choice.adopted_device() == &device)
        options.layout = choice.layout_for(device);
      display = std::make_unique<sim::Display>(device, options);
    }
    display->power_on();
    return display;
  }

  /// Null if there is only the page.
  [[nodiscard]] std::unique_ptr<sim::HostSocket> open_socket() const {
    if (pty_) return sim::open_pty(*pty_);
    if (!listen_) return nullptr;
    std::unique_ptr<sim::HostSocket> socket = sim::listen_on(*listen_);
    if (telnet_) return sim::behind_telnet(std::move(socket));
    return socket;
  }

  [[nodiscard]] LiveOptions page_options() const {
    LiveOptions options{file_, flags_, watched_options(), web_port_.value_or(0)};
    options.on_build = [](const std::vector<Diagnostic>& diagnostics) { report(diagnostics); };
    if (trace_) options.on_traffic = print_observations;
    return options;
  }

  void dump_after_restart(const sim::Display& display, const Path& file) {
    if (display.restarts() == restarts_) return;
    restarts_ = display.restarts();
    FlashImage image = display.flash_image();
    append(image.system, image.data);
    write_file(file, image.system, Writing::kRepeatedly);
  }

  std::optional<Path> file_;
  const Device* device_ = nullptr;
  std::optional<Path> pty_;
  std::optional<int> listen_;
  bool web_ = false;
  std::optional<int> web_port_;
  sim::Cable cable_;
  std::vector<int> addresses_;
  bool telnet_ = false;
  sim::LineOptions line_;
  sim::DisplayOptions display_;
  std::optional<Path> dump_;
  bool trace_ = false;
  BuildOptions flags_;
  /// Nothing where the page alone builds it.
  std::optional<Project> project_;
  unsigned restarts_ = 0;
};

}  // namespace

std::unique_ptr<Subcommand> make_simulate() { return std::make_unique<Simulate>(); }

}  // namespace edipc::cli
