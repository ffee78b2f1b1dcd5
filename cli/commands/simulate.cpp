#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "backends/images/layout_file.h"
#include "cli/console.h"
#include "cli/project_flags.h"
#include "preview/virtual_display.h"
#include "preview/web/live_preview.h"
#include "support/os/interrupts.h"

namespace edipc::cli {
namespace {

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
                 [this](const std::string& text) {
                   char* end = nullptr;
                   line_.fault_rate = std::strtod(text.c_str(), &end) / 100;
                   if (*end != 0 || !(line_.fault_rate >= 0 && line_.fault_rate <= 1))
                     throw UsageError("--faults takes 0 to 100, as in 0.5");
                 }});
    options.number("--seed", {0, INT32_MAX}, line_.seed, "Picks the faults (1)");
    declare_hardships(options);
    options.value("--dump", "FILE", dump_, "Write the flash's image to a file after each restart");
    declare_build_flags(options, flags_);
  }

  ExitStatus run() override {
    web_ |= web_port_.has_value();
    if (pty_ && listen_) throw UsageError("give --pty or --listen, not both");
    if (!pty_ && !listen_ && !web_)
      throw UsageError(kOnWindows ? "give --listen PORT or --web"
                                  : "give --pty LINK, --listen PORT or --web");
    if (telnet_ && !listen_) throw UsageError("--telnet needs --listen");
    if (!addresses_.empty()) line_.address = addresses_[0];
    stop_requested();
    display_.firmware = flags_.compile.firmware;
    display_.tracks_origins = web_;
    // With the page, a source that has errors is served too, and shows them.
    const bool watched = web_ && file_;
    if (watched) read_file(*file_);
    std::unique_ptr<sim::Display> display = file_ && !watched ? holding_file() : blank();
    display->power_on();
    std::unique_ptr<sim::HostSocket> socket = pty_      ? sim::open_pty(*pty_)
                                              : listen_ ? sim::listen_on(*listen_)
                                                        : nullptr;
    if (telnet_) socket = sim::behind_telnet(std::move(socket));
    const std::string port = socket ? socket->name() : "";
    sim::LiveDisplay live(std::move(display), std::move(socket), line_, cable_);
    for (std::size_t i = 1; i < addresses_.size(); ++i) {
      std::unique_ptr<sim::Display> neighbour = file_ ? holding_file() : blank();
      neighbour->power_on();
      live.add_neighbour(std::move(neighbour), addresses_[i]);
    }
    std::optional<LivePreview> preview;
    if (web_)
      preview.emplace(live, file_, flags_, display_, web_port_.value_or(0),
                      [](const auto& diagnostics) { report(diagnostics); });

    const std::string_view model = live.use([](sim::Display& d) { return d.device().name; });
    if (!port.empty()) print(fmt::format("a virtual {} is at {}\n", model, port));
    if (preview)
      print(fmt::format("a virtual {} is at http://127.0.0.1:{}/\n", model, preview->port()));
    while (!stop_requested()) {
      live.serve();
      live.use([&](sim::Display& d) { attend_to(d); });
    }
    return ExitStatus::kDone;
  }

 private:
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

  std::unique_ptr<sim::Display> holding_file() {
    const Project project = open_for_simulation(*file_, flags_);
    if (device_ != nullptr && device_ != project.device) {
      throw InputError(fmt::format("{} is for the {}, not the {}", file_->string(),
                                   project.device->name, device_->name));
    }
    return make_display(project, display_);
  }

  std::unique_ptr<sim::Display> blank() {
    const Device& device = device_ != nullptr ? *device_ : require_device("eDIPTFT43-A");
    if (flags_.layout) display_.layout = load_layout(*flags_.layout, device);
    return std::make_unique<sim::Display>(device, display_);
  }

  void attend_to(sim::Display& display) {
    if (!web_) report(display.take_problems());
    if (std::exchange(restarts_, display.restarts()) == restarts_ || !dump_) return;
    FlashImage image = display.flash_image();
    append(image.system, image.data);
    write_file(*dump_, image.system);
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
  BuildOptions flags_;
  unsigned restarts_ = 0;
};

}  // namespace

std::unique_ptr<Subcommand> make_simulate() { return std::make_unique<Simulate>(); }

}  // namespace edipc::cli
