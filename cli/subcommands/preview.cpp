#include "cli/console.h"
#include "cli/project_flags.h"
#include "preview/still_preview.h"
#include "preview/virtual_display.h"

namespace edipc::cli {
namespace {

class Preview final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", job_.file, "A .kmc, .DF or .EEP").required = true;
    options.value("-o,--output", "PNG", job_.output, "Where to write the screen");
    declare_macros(options, "--macro", ObjectKind::kMacro,
                   "Run this macro after power-on: a number or a constant; may repeat");
    declare_macros(options, "--touch-macro", ObjectKind::kTouchMacro, "Then run this touch macro");
    options.number("--page", {0, kPageCount - 1}, job_.page,
                   "Start on this page, whatever the power-on macro chooses");
    options.flag("--all-pages", job_.all_pages, "Draw a contact sheet of every page in use");
    options.number("--wait", {0, 3'600'000}, job_.wait, "Then let so many milliseconds pass");
    options.number("--zoom", {1, 8}, job_.zoom, "Magnify the picture");
    options.value("--script", "FILE", job_.script, "Run a UI test");
    options.flag("--update", job_.test.update, "Rewrite the script's expected screens");
    options.value("--run", "COMMAND", command_,
                  "Run the host's program with the test; {port} in it names the display");
    options.milliseconds("--timeout", {1, 3'600'000}, patience_,
                         "How long a step waits for that program (10000)");
    options.flag("--no-protocol", no_protocol_, "That program does without the small protocol");
    options.number("--address", {0, 255}, address_, "The RS-485 address that it selects (7)");
    options.flag("--trace", trace_, "Show and check the host's commands, and show the replies");
    declare_build_flags(options, flags_);
    declare_base(options, flags_);
  }

  ExitStatus run() override {
    if (!job_.output && !job_.script)
      throw UsageError("give -o for a picture, or --script for a test");
    if (job_.test.update && !job_.script) throw UsageError("--update needs --script");
    if (job_.all_pages && (job_.script || job_.page))
      throw UsageError("--all-pages goes with neither --script nor --page");
    job_.test.host = host_options();
    job_.test.warnings = flags_.compile.warnings;
    if (trace_) job_.test.trace = [](const std::string& line) { print_error(line + '\n'); };
    const Project project = open_for_simulation(job_.file, flags_);
    ReportedAtEnd found;
    const std::string verdict = run_preview(job_, project, found.diagnostics);
    const bool failed = report(found.diagnostics);
    found.diagnostics.clear();
    print(verdict);
    return failed ? ExitStatus::kBadInput : ExitStatus::kDone;
  }

 private:
  void declare_macros(Options& options, std::string name, ObjectKind kind, std::string help) {
    const auto take = [this, kind](const std::string& text) {
      job_.macros.emplace_back(kind, text);
    };
    options.add({std::move(name), "N", std::move(help), take}).repeats = true;
  }

  [[nodiscard]] std::optional<HostOptions> host_options() const {
    if (!command_) {
      if (patience_ || no_protocol_ || address_)
        throw UsageError("--timeout, --no-protocol and --address need --run");
      return std::nullopt;
    }
    if (!job_.script) throw UsageError("--run needs --script");
    if (trim(*command_).empty()) throw UsageError("--run needs a command, as in: host {port}");
    HostOptions host{.command = *command_};
    host.patience = patience_.value_or(host.patience);
    host.line.protocol = !no_protocol_;
    host.line.address = address_.value_or(host.line.address);
    return host;
  }

  PreviewJob job_;
  std::optional<std::string> command_;
  std::optional<Duration> patience_;
  bool no_protocol_ = false;
  std::optional<int> address_;
  bool trace_ = false;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_preview() { return std::make_unique<Preview>(); }

}  // namespace edipc::cli
