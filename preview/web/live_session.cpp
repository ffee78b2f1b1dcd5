#include "preview/web/live_session.h"

#include <fmt/core.h>

#include "backends/bytecode/disassemble.h"
#include "preview/names.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

std::optional<sim::TouchAreaView> area_under(const sim::Display& display, Point finger) {
  std::optional<sim::TouchAreaView> top;
  for (const sim::TouchAreaView& area : display.touch_areas()) {
    if (area.area.contains(display.finger_for(finger))) top = area;
  }
  return top;
}

bool is_navigation(const Command& command) {
  const Op op = command.spec->op;
  return op == Op::kCall || op == Op::kRestart || command.find(Role::kPage).has_value();
}

const CommandLine* line_of(const sim::Origin& origin, ObjectId id, const Project& project) {
  const CommandLines& lines = project.compilation.command_lines;
  auto macro = lines.find(id);
  if (macro == lines.end()) macro = lines.find({id.kind, id.number});
  if (macro == lines.end()) return nullptr;
  // Text on the terminal is drawn by the bytes after its command.
  const auto after = macro->second.upper_bound(origin.offset);
  return after != macro->second.begin() ? &std::prev(after)->second : nullptr;
}

std::string file_and_line(const SourceLocation& location) {
  return fmt::format("{}:{}", location.file, location.line);
}

}  // namespace

LiveSession::LiveSession(Path source, WarningPolicy warnings)
    : source_(std::move(source)), warnings_(std::move(warnings)), monitor_(nullptr, warnings_) {}

void LiveSession::act(LiveEvent event, sim::Display& display) {
  using enum LiveEvent::Kind;
  listen(display);
  if (event.kind == kTouch) {
    // A finger that rests is reported again and again.
    if (finger_ == event.point) return;
    if (!finger_) event.area = area_under(display, event.point);
    if (event.area) event.name = describe_area(project(), *event.area);
    finger_ = event.point;
  }
  if (event.kind == kRelease || event.kind == kRestart || event.kind == kPage) finger_.reset();
  if (event.kind == kRestart || event.kind == kPage) typed_.clear();
  if (event.kind == kMacro) event.name = object_name(project(), event.macro);
  if (event.kind == kTyped) {
    event.bytes = compile_command(event.line, display.device(), project(), source_);
    if (!display.deaf()) append(typed_, event.bytes);
  }
  perform(event, display);
  note(std::move(event), display.now(), display);
}

Observations LiveSession::observe(sim::Display& display) {
  listen(display);
  return std::exchange(unseen_, {});
}

void LiveSession::leave(sim::Display& display) {
  listen(display);
  if (project_) note({}, display.now(), display);
  page_left_ = display.status().page;
  // They were about the old build.
  unseen_.findings.clear();
}

void LiveSession::arrive(Project project, sim::Display& display) {
  drop_recording("the project has changed");
  const bool built_before = project_.has_value();
  const Project& built = project_.emplace(std::move(project));
  monitor_ = Monitor(&built, warnings_);
  typed_.clear();
  if (built_before) unseen_.trace.push_back({"built again"});
  for (std::string& remark : journal_.replay(display, built, source_, page_left_))
    unseen_.findings.push_back({Severity::kNote, std::move(remark)});
  last_time_ = display.now();
  // The host has had all this once.
  display.take_replies();
  display.take_reply_log();
  display.take_traffic();
}

// A UI test starts at power-on, with nothing on the inputs.
void LiveSession::start_recording(sim::Display& display) {
  listen(display);
  if (!project_) throw InputError("there is no project to record a test of");
  if (monitor_.flashed()) {
    throw InputError("a host has flashed the display, so it no longer holds the project",
                     "change the source, or start edipc again");
  }
  recording_.reset();
  display.set_inputs(0xFF);
  for (const int channel : {1, 2}) display.set_analog(channel, 0);
  act({.kind = LiveEvent::Kind::kRestart}, display);
  recording_.emplace();
}

Recording LiveSession::recorded(sim::Display& display) {
  listen(display);
  note({}, display.now(), display);
  if (!recording_) throw InputError("nothing is being recorded");
  return *recording_;
}

std::string LiveSession::save(const Recording& recording) {
  if (!project_) throw InputError("there is no project to record a test of");
  std::string message = "Saved " + recording.save(source_, *project_).string();
  recording_.reset();
  if (recording.host_commands() > 0) message += ", with the host's commands as lines of its own";
  if (recording.cut_short())
    message += fmt::format("; it ends after {} steps", with_thousands(Recording::kMostEvents));
  return message;
}

std::pair<std::string, std::string> LiveSession::describe(const sim::Origin& origin) const {
  if (!origin.macro) return {origin.drawn ? "a command from the host" : "", ""};
  const ObjectId id = *origin.macro;
  const CommandLine* line = project() != nullptr ? line_of(origin, id, *project()) : nullptr;
  if (line == nullptr)
    return {fmt::format("{}, offset {}", edipc::describe({id.kind, id.number}), origin.offset), ""};
  std::string place = file_and_line(line->location);
  for (const UseSite& use : line->uses)
    place += fmt::format("; {} {}", use.text, file_and_line(use.location));
  return {place, line->text};
}

void LiveSession::listen(sim::Display& display) {
  Observations seen = monitor_.look_at(display);
  for (const sim::Traffic& traffic : seen.traffic) note_host(traffic, display);
  std::ranges::move(seen.trace, std::back_inserter(unseen_.trace));
  std::ranges::move(seen.findings, std::back_inserter(unseen_.findings));
}

void LiveSession::note_host(const sim::Traffic& traffic, const sim::Display& display) {
  if (traffic.kind == sim::Traffic::Kind::kReply) return;
  if (traffic.kind == sim::Traffic::Kind::kUpload) {
    drop_recording("a host has flashed the display");
    note({.kind = LiveEvent::Kind::kRestart}, traffic.time, display);
    return;
  }
  if (as_text(typed_).starts_with(as_text(traffic.bytes))) {
    typed_.erase(typed_.begin(), typed_.begin() + std::ssize(traffic.bytes));
    return;
  }
  LiveEvent event{.kind = LiveEvent::Kind::kHost};
  if (traffic.kind == sim::Traffic::Kind::kCommand) {
    event.line = format_command(display.device(), traffic.command);
    // It may have come in ASCII mode.
    encode_command(display.device(), traffic.command, event.bytes);
    event.command = traffic.command;
    event.names = names_in(traffic.command, project());
    event.navigates = is_navigation(traffic.command);
  } else {
    event.line = quote_bytes(traffic.bytes);
    event.bytes = traffic.bytes;
  }
  note(std::move(event), traffic.time, display);
}

void LiveSession::note(LiveEvent event, Duration time, const sim::Display& display) {
  event.pause = std::max(time - last_time_, Duration());
  last_time_ += event.pause;
  if (recording_) recording_->add(event);
  journal_.add(std::move(event), display.status());
}

void LiveSession::drop_recording(std::string_view cause) {
  if (!recording_) return;
  recording_.reset();
  unseen_.findings.push_back(
      {Severity::kNote, fmt::format("{}, which ends the recording unsaved", cause)});
}

}  // namespace edipc
