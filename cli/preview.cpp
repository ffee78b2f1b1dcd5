#include <fmt/core.h>

#include <set>

#include "assets/picture_files.h"
#include "assets/sheet.h"
#include "assets/standins/standins.h"
#include "assets/transform.h"
#include "cli/console.h"
#include "cli/ui_script.h"
#include "cli/virtual_display.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Preview final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", file_, "A .kmc, .DF or .EEP").required = true;
    options.value("-o,--output", "PNG", output_, "Where to write the screen");
    options
        .add({"--macro", "N", "Run this macro after power-on: a number or a constant; may repeat",
              [this](const std::string& text) { macros_.emplace_back(ObjectKind::kMacro, text); }})
        .repeats = true;
    options
        .add({"--touch-macro", "N", "Then run this touch macro",
              [this](const std::string& text) {
                macros_.emplace_back(ObjectKind::kTouchMacro, text);
              }})
        .repeats = true;
    options.number("--page", {0, kPageCount - 1}, page_,
                   "Start on this page, whatever the power-on macro chooses");
    options.flag("--all-pages", all_pages_, "Draw a contact sheet of every page in use");
    options.number("--wait", {0, 3'600'000}, wait_, "Then let so many milliseconds pass");
    options.number("--zoom", {1, 8}, zoom_, "Magnify the picture");
    options.value("--script", "FILE", script_, "Run a UI test");
    options.flag("--update", update_, "Rewrite the script's expected screens");
    flags_.declare(options);
  }

  ExitStatus run() override {
    if (!output_ && !script_) throw UsageError("give -o for a picture, or --script for a test");
    if (update_ && !script_) throw UsageError("--update needs --script");
    if (all_pages_ && (script_ || page_))
      throw UsageError("--all-pages goes with neither --script nor --page");
    project_ = open_for_simulation(file_, flags_);
    if (page_.value_or(0) >= project_.device->pages)
      throw InputError(fmt::format("the {} has no pages", project_.device->name));
    files_.protect(file_);
    for (const Path& input : project_.compilation.inputs) files_.protect(input);

    Picture picture;
    if (all_pages_) {
      picture = contact_sheet();
    } else {
      const std::unique_ptr<sim::Display> display =
          start(page_ ? std::optional(static_cast<Page>(*page_)) : std::nullopt);
      if (script_) run_script(*display);
      picture = display->screen();
    }
    if (zoom_ > 1)
      picture = resample(picture, {picture.size.width * zoom_, picture.size.height * zoom_});
    if (output_ && !failed_) files_.add(*output_, write_png(picture));
    files_.commit();
    return failed_ ? ExitStatus::kBadInput : ExitStatus::kDone;
  }

 private:
  [[nodiscard]] int number_of_macro(const std::string& text) const {
    const auto& constants = project_.compilation.scope.constants;
    const auto constant = constants.find(to_lower(text));
    if (constant != constants.end() && constant->second.values->size() == 1)
      return constant->second.values->front();
    return Options::read_number("--macro", text, {0, 255});
  }

  std::unique_ptr<sim::Display> start(std::optional<Page> page) {
    std::unique_ptr<sim::Display> display = make_display(project_);
    display->power_on(page);
    display->settle();
    for (const auto& [kind, text] : macros_) {
      if (page) display->set_page(*page);
      const int number = number_of_macro(text);
      if (!display->run_macro(kind, number))
        throw InputError(fmt::format("{} has no {}", file_.string(), describe({kind, number})));
      display->settle();
    }
    display->advance(wait_ * 1ms);
    for (Diagnostic& problem : display->take_problems()) {
      problem.location.file = file_.string();
      failed_ |= problem.severity == Severity::kError;
      if (told_.insert(problem.message).second) report(problem);
    }
    return display;
  }

  Picture contact_sheet() {
    std::vector<std::string> doubts;
    std::set<Page> pages{Page{}};
    for (const Object& object : program_of(project_, file_, &doubts).objects)
      pages.insert(object.id.page);
    std::vector<SheetCell> cells;
    cells.reserve(pages.size());
    for (const Page page : pages)
      cells.push_back({fmt::format("Page {}", number_of(page)), start(page)->screen()});
    return make_sheet(cells, pages.size() <= 4 ? 2 : 4, standins::font("chicago14"));
  }

  void run_script(sim::Display& display) {
    const UiScript script(*script_, read_file(*script_), *project_.device,
                          is_source(file_) ? &project_.compilation.scope : nullptr);
    if (report(script.diagnostics())) throw Failed();
    UiScript::Outcome outcome = script.run(display, update_);
    failed_ |= report(outcome.diagnostics);
    if (!failed_ && outcome.expectations == 0 && !output_) {
      throw InputError(fmt::format("{} expects nothing, so it tests nothing", script_->string()),
                       "add a line such as: expect screen <start.png>");
    }
    // A run that fails has not shown what the screens should be.
    if (failed_ && update_) return;
    for (auto& [path, content] : outcome.pictures) files_.add(path, std::move(content));
    if (failed_) return;
    print(update_
              ? fmt::format("{}: wrote {} screens\n", script_->string(), outcome.pictures.size())
              : fmt::format("{}: all {} expectations hold\n", script_->string(),
                            outcome.expectations));
  }

  Path file_;
  std::optional<Path> output_;
  std::vector<std::pair<ObjectKind, std::string>> macros_;
  std::optional<int> page_;
  bool all_pages_ = false;
  int wait_ = 0;
  int zoom_ = 1;
  std::optional<Path> script_;
  bool update_ = false;
  BuildFlags flags_;

  Project project_;
  OutputFiles files_;
  std::set<std::string> told_;
  bool failed_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_preview() { return std::make_unique<Preview>(); }

}  // namespace edipc::cli
