#include "preview/still_preview.h"

#include <fmt/core.h>

#include <set>

#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/pictures/transform.h"
#include "assets/standins/standins.h"
#include "preview/ui_script.h"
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
    for (const Path& input : project_.compilation.inputs) files_.protect(input);

    Picture picture;
    if (job_.all_pages) {
      picture = contact_sheet();
    } else {
      const std::unique_ptr<sim::Display> display =
          start(job_.page ? std::optional(static_cast<Page>(*job_.page)) : std::nullopt);
      if (job_.script) run_script(*display);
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
  /// True once there has been an error.
  bool report(const std::vector<Diagnostic>& more) {
    diagnostics_.insert(diagnostics_.end(), more.begin(), more.end());
    return failed_ |= has_errors(more);
  }

  [[nodiscard]] int number_of_macro(const std::string& text) const {
    const auto& constants = project_.compilation.scope.constants;
    const auto constant = constants.find(to_lower(text));
    if (constant != constants.end() && constant->second.values->size() == 1)
      return constant->second.values->front();
    return read_number("--macro", text, {0, 255});
  }

  std::unique_ptr<sim::Display> start(std::optional<Page> page) {
    std::unique_ptr<sim::Display> display = make_display(project_);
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
    for (Diagnostic& problem : display->take_problems()) {
      problem.location.file = job_.file.string();
      if (told_.insert(problem.message).second) report({problem});
    }
    return display;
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

  void run_script(sim::Display& display) {
    const UiScript script(*job_.script, read_file(*job_.script), *project_.device,
                          is_source(job_.file) ? &project_.compilation.scope : nullptr);
    if (report(script.diagnostics())) return;
    UiScript::Outcome outcome = script.run(display, job_.update);
    report(outcome.diagnostics);
    if (!failed_ && outcome.expectations == 0 && !job_.output) {
      throw InputError(
          fmt::format("{} expects nothing, so it tests nothing", job_.script->string()),
          "add a line such as: expect screen <start.png>");
    }
    // A run that fails has not shown what the screens should be.
    if (failed_ && job_.update) return;
    for (auto& [path, content] : outcome.pictures) files_.add(path, std::move(content));
    if (failed_) return;
    summary_ = (job_.update ? fmt::format("{}: wrote {} screens\n", job_.script->string(),
                                          outcome.pictures.size())
                            : fmt::format("{}: all {} expectations hold\n", job_.script->string(),
                                          outcome.expectations));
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
