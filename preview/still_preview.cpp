#include "preview/still_preview.h"

#include <fmt/core.h>

#include <set>

#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/pictures/transform.h"
#include "assets/standins/standins.h"
#include "preview/names.h"
#include "preview/scripts/ui_script.h"
#include "preview/virtual_display.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

class StillPreview {
 public:
  StillPreview(const PreviewJob& job, const Project& project, std::vector<Diagnostic>& diagnostics)
      : job_(job), project_(project), diagnostics_(diagnostics) {}

  std::string run() {
    if (job_.page.value_or(0) >= project_.device->pages)
      throw InputError(fmt::format("the {} has no pages", project_.device->name));
    files_.protect(job_.file);
    if (job_.script) files_.protect(*job_.script);
    for (const Path& input : project_.compilation.inputs) files_.protect(input);

    Picture picture;
    if (job_.all_pages) {
      picture = contact_sheet();
    } else {
      std::optional<Page> page;
      if (job_.page) page = static_cast<Page>(*job_.page);
      const std::unique_ptr<sim::Display> display = start(page);
      if (job_.script) run_script(*job_.script, *display);
      picture = display->screen();
    }
    if (job_.zoom > 1)
      picture =
          resample(picture, {picture.size.width * job_.zoom, picture.size.height * job_.zoom});
    if (job_.output && !failed_) files_.add(*job_.output, write_png(picture));
    files_.commit();
    return summary_;
  }

 private:
  void report(const std::vector<Diagnostic>& more) {
    diagnostics_.insert(diagnostics_.end(), more.begin(), more.end());
    if (has_errors(more)) failed_ = true;
  }

  [[nodiscard]] int number_of_macro(const std::string& text) const {
    if (const std::optional<int> number = value_of_name(&project_, text)) return *number;
    if (!text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0) {
      throw UsageError(fmt::format("{} has no constant '{}'", job_.file.string(), text),
                       "--macro takes a number, or with a source the name of a constant");
    }
    return read_number("--macro", text, {0, 255});
  }

  [[nodiscard]] sim::DisplayOptions display_options() const {
    sim::DisplayOptions options;
    options.tracks_text = true;
    options.tracks_traffic = job_.test.host || job_.test.trace;
    return options;
  }

  std::unique_ptr<sim::Display> start(std::optional<Page> page) {
    std::unique_ptr<sim::Display> display = make_display(project_, display_options());
    if (!job_.test.host) show_field_samples(*display, project_);
    display->power_on(page);
    display->settle();
    for (const auto& [kind, text] : job_.macros) {
      if (page) display->set_page(*page);
      const int number = number_of_macro(text);
      if (!display->run_macro(kind, number))
        throw InputError(fmt::format("{} has no {}", job_.file.string(), describe({kind, number})));
      display->settle();
    }
    display->advance(job_.wait * 1ms);
    report_start(*display);
    return display;
  }

  void report_start(sim::Display& display) {
    WarningPolicy warnings = job_.test.warnings;
    // A picture is no test, so a warning does not withhold it.
    if (!job_.script) warnings.apply("no-error");
    Observations seen = Monitor(&project_, warnings).look_at(display);
    for (Diagnostic& finding : seen.findings) {
      finding.location.file = job_.file.string();
      if (told_.insert(finding.message).second) report({finding});
    }
    if (!job_.test.trace) return;
    for (const TraceLine& line : seen.trace) job_.test.trace(line.text);
  }

  Picture contact_sheet() {
    std::vector<std::string> doubts;
    std::set<Page> pages{Page{}};
    for (const Object& object : program_of(project_, job_.file, &doubts).objects)
      pages.insert(object.id.page);
    std::vector<SheetCell> cells;
    cells.reserve(pages.size());
    for (const Page page : pages)
      cells.push_back({fmt::format("Page {}", number_of(page)), start(page)->screen()});
    return make_sheet(cells, pages.size() <= 4 ? 2 : 4, standins::font("chicago14"));
  }

  void run_script(const Path& file, sim::Display& display) {
    TestOptions options = job_.test;
    options.project = &project_;
    const UiScript script(file, read_file(file), *project_.device, options);
    const bool unfit = has_errors(script.diagnostics());
    report(script.diagnostics());
    if (unfit) return;
    UiScript::Outcome outcome = script.run(display);
    report(outcome.diagnostics);
    if (!failed_ && outcome.expectations == 0 && !job_.output) {
      throw InputError(fmt::format("{} expects nothing, so it tests nothing", file.string()),
                       "add a line such as: expect screen <start.png>");
    }
    // A run that fails has not shown what the screens should be.
    if (failed_ && options.update) return;
    for (auto& [path, content] : outcome.pictures) files_.add(path, std::move(content));
    if (failed_) return;
    if (options.update) {
      summary_ = fmt::format("{}: wrote {} screens\n", file.string(), outcome.pictures.size());
    } else {
      summary_ = fmt::format("{}: all {} expectations hold\n", file.string(), outcome.expectations);
    }
  }

  const PreviewJob& job_;
  const Project& project_;
  std::vector<Diagnostic>& diagnostics_;
  OutputFiles files_;
  std::set<std::string> told_;
  std::string summary_;
  bool failed_ = false;
};

}  // namespace

std::string run_preview(const PreviewJob& job, const Project& project,
                        std::vector<Diagnostic>& diagnostics) {
  return StillPreview(job, project, diagnostics).run();
}

}  // namespace edipc
