#include "preview/recording.h"

#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "preview/scripts/ui_script.h"
#include "preview/virtual_display.h"
#include "support/error.h"
#include "support/os/disk.h"

namespace edipc {
namespace {

constexpr std::size_t kMostRecordedSteps = 10'000;
constexpr Duration kLongestRecordedWait = 1h;

bool is_taken(const Path& path) { return os::is_taken(path); }

/// Writes the script while it plays it.
class Rehearsal {
 public:
  Rehearsal(const Path& script, const Project& project)
      : script_(script), project_(project), display_(make_display(project)) {
    display_->power_on();
    display_->settle();
  }

  void play(const std::string& line) {
    const UiScript step(script_, as_bytes(line), *project_.device, {.project = &project_});
    if (has_errors(step.diagnostics()))
      throw InputError(fmt::format("cannot record '{}': {}", line, step.diagnostics()[0].message));
    step.run(*display_);
    text_ += line + '\n';
  }

  void wait_until(Duration time) {
    if (const auto pause = std::min(time - display_->now(), kLongestRecordedWait) / 10ms; pause > 0)
      play(fmt::format("wait {}", 10 * pause));
  }

  void expect_screen_if_new() {
    Bytes screen = write_png(display_->screen());
    if (screen == last_screen_) return;
    const Path name = script_.stem() / fmt::format("{:02}.png", ++screens_);
    text_ += fmt::format("expect screen <{}>\n", name.generic_string());
    files_.add(script_.parent_path() / name, last_screen_ = std::move(screen));
  }

  void commit() {
    files_.add(script_, to_bytes(text_));
    files_.commit();
  }

 private:
  const Path& script_;
  const Project& project_;
  std::unique_ptr<sim::Display> display_;
  std::string text_;
  OutputFiles files_;
  Bytes last_screen_;
  int screens_ = 0;
};

}  // namespace

void Recording::add(std::string step, Duration now) {
  // A finger that rests is reported again and again.
  if (step.starts_with("touch") && !steps_.empty() && steps_.back().text == step) return;
  if (steps_.size() < kMostRecordedSteps) steps_.push_back({std::move(step), now - start_});
}

Path Recording::save(const Path& source, const Project& project, Duration now) const {
  Path folder;
  for (int number = 1; folder.empty() || is_taken(folder) || is_taken(Path(folder) += ".uitest");
       ++number) {
    folder = source.parent_path() / fmt::format("recording-{}", number);
  }
  Path script = Path(folder) += ".uitest";
  Rehearsal rehearsal(script, project);
  bool finger_down = false;
  for (const auto& [text, time] : steps_) {
    rehearsal.wait_until(time);
    // What the user saw before each new action.
    if (!finger_down) rehearsal.expect_screen_if_new();
    finger_down = text.starts_with("touch") || (finger_down && text != "release");
    rehearsal.play(text);
  }
  rehearsal.wait_until(now - start_);
  rehearsal.expect_screen_if_new();
  rehearsal.commit();
  return script;
}

}  // namespace edipc
