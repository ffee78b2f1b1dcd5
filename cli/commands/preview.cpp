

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
    options
        .add({"--macro", "N", "Run this macro after power-on: a number or a constant; may repeat",
              [this](const std::string& text) {
                job_.macros.emplace_back(ObjectKind::kMacro, text);
              }})
        .repeats = true;
    options
        .add({"--touch-macro", "N", "Then run this touch macro",
              [this](const std::string& text) {
                job_.macros.emplace_back(ObjectKind::kTouchMacro, text);
              }})
        .repeats = true;
    options.number("--page", {0, kPageCount - 1}, job_.page,
                   "Start on this page, whatever the power-on macro chooses");
    options.flag("--all-pages", job_.all_pages, "Draw a contact sheet of every page in use");
    options.number("--wait", {0, 3'600'000}, job_.wait, "Then let so many milliseconds pass");
    options.number("--zoom", {1, 8}, job_.zoom, "Magnify the picture");
    options.value("--script", "FILE", job_.script, "Run a UI test");
    options.flag("--update", job_.update, "Rewrite the script's expected screens");
    declare_build_flags(options, flags_);
  }

  ExitStatus run() override {
    if (!job_.output && !job_.script)
      throw UsageError("give -o for a picture, or --script for a test");
    if (job_.update && !job_.script) throw UsageError("--update needs --script");
    if (job_.all_pages && (job_.script || job_.page))
      throw UsageError("--all-pages goes with neither --script nor --page");
    const Project project = open_for_simulation(job_.file, flags_);
    ReportedAtEnd found;
    const std::string verdict = run_preview(job_, project, found.diagnostics);
    print(verdict);
    return has_errors(found.diagnostics) ? ExitStatus::kBadInput : ExitStatus::kDone;
  }

 private:
  PreviewJob job_;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_preview() { return std::make_unique<Preview>(); }

}  // namespace edipc::cli
