#include "preview/web/recording.h"

#include <fmt/core.h>

#include "assets/pictures/files/picture_files.h"
#include "preview/scripts/ui_script.h"
#include "preview/virtual_display.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr Duration kLongestRecordedWait = 1h;

/// Writes the script while it plays it.
class Rehearsal {
 public:
  Rehearsal(const Path& script, const Project& project)
      : script_(script), project_(project), display_(make_display(project)) {
    show_field_samples(*display_, project);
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
    const auto hundredths = std::min(time - display_->now(), kLongestRecordedWait) / 10ms;
    if (hundredths > 0) play(fmt::format("wait {}", 10 * hundredths));
  }

  void expect_screen_if_new() {
    Bytes screen = write_png(display_->screen());
    if (screen == last_screen_) return;
    ++screens_;
    const Path name = script_.stem() / fmt::format("{:02}.png", screens_);
    text_ += fmt::format("expect screen <{}>\n", name.generic_string());
    files_.add(script_.parent_path() / name, screen);
    last_screen_ = std::move(screen);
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

std::string macro_line(const LiveEvent& event, const Device& device) {
  const std::string name = event.name.empty() ? std::to_string(event.macro.number) : event.name;
  for (const auto& [letters, spec] : device.commands) {
    if (spec->op == Op::kCall && spec->parameters[0].refers_to == event.macro.kind)
      return fmt::format("#{} {}", letters, name);
  }
  return "run " + name;
}

/// A code table or a TextFont may give a line's text other codes than the host sent.
bool compiles_to(ByteView bytes, const std::string& line, const Project& project) {
  try {
    return std::ranges::equal(compile_command(line, *project.device, &project, {}), bytes);
  } catch (const InputError&) {
    return false;
  }
}

/// "#MN ShowHome" for "#MN 3", so that the test outlasts new numbers.
std::string line_with_names(const LiveEvent& event) {
  const std::size_t blank = event.line.find(' ');
  if (event.names.empty() || blank == std::string::npos) return event.line;
  std::string line = event.line.substr(0, blank);
  const std::vector<std::string_view> values =
      split(std::string_view(event.line).substr(blank + 1), ',');
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool named = i < event.names.size() && !event.names[i].empty();
    line += i == 0 ? ' ' : ',';
    line += named ? std::string_view(event.names[i]) : values[i];
  }
  return line;
}

std::string host_lines(const LiveEvent& event, const Project& project) {
  constexpr std::size_t kBytesInLine = 32;
  for (const std::string& line : {line_with_names(event), event.line}) {
    if (compiles_to(event.bytes, line, project)) return line + "  ; from the host";
  }
  std::string lines = "; from the host: " + event.line.substr(0, 80);
  for (std::size_t i = 0; i < event.bytes.size(); ++i)
    lines += fmt::format("{}{}", i % kBytesInLine == 0 ? "\nBytes: " : ",", event.bytes[i]);
  return lines;
}

std::string script_line(const LiveEvent& event, const Project& project) {
  using enum LiveEvent::Kind;
  switch (event.kind) {
    case kTouch:
      return fmt::format("touch {},{}{}", event.point.x, event.point.y,
                         event.area ? "  ; " + event.name : "");
    case kRelease:
      return "release";
    case kRestart:
      return "restart";
    case kPage:
      return fmt::format("page {}", event.value);
    case kInputs:
      return fmt::format("inputs {}", event.value);
    case kAnalog:
      return fmt::format("analog {},{}", event.channel, event.value);
    case kMacro:
      return macro_line(event, *project.device);
    case kTyped:
      return event.line;
    case kHost:
      return host_lines(event, project);
    case kNothing:
      break;
  }
  return "";
}

Path free_script_name(const Path& source) {
  for (int number = 1;; ++number) {
    const Path folder = source.parent_path() / fmt::format("recording-{}", number);
    Path script = source.parent_path() / fmt::format("recording-{}.uitest", number);
    if (!os::is_taken(folder) && !os::is_taken(script)) return script;
  }
}

}  // namespace

void Recording::add(LiveEvent event) {
  if (events_.size() < kMostEvents) {
    events_.push_back(std::move(event));
  } else if (event.kind != LiveEvent::Kind::kNothing) {
    cut_short_ = true;
  }
}

std::size_t Recording::host_commands() const {
  return static_cast<std::size_t>(
      std::ranges::count(events_, LiveEvent::Kind::kHost, &LiveEvent::kind));
}

Path Recording::save(const Path& source, const Project& project) const {
  using enum LiveEvent::Kind;
  Path script = free_script_name(source);
  Rehearsal rehearsal(script, project);
  Duration time{};
  bool finger_down = false;
  for (const LiveEvent& event : events_) {
    time += event.pause;
    rehearsal.wait_until(time);
    if (event.kind == kNothing) continue;
    // What the user saw before each new action.
    if (!finger_down && event.kind != kHost) rehearsal.expect_screen_if_new();
    if (event.kind == kTouch) finger_down = true;
    if (event.kind == kRelease) finger_down = false;
    rehearsal.play(script_line(event, project));
  }
  rehearsal.expect_screen_if_new();
  rehearsal.commit();
  return script;
}

}  // namespace edipc
