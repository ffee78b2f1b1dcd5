#include "preview/web/journal.h"

#include <fmt/core.h>

#include "preview/names.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr std::size_t kLongestWay = 5000;
/// What stays of a host's commands when the way grows too long: those that draw a screen after
/// each step to it, and the latest.
constexpr std::size_t kKeptAfterStep = 300;
constexpr std::size_t kKeptAtEnd = 1000;

/// Time costs work while animations run, so a replay shortens long pauses, and hurries once it has
/// used up its real time.
constexpr Duration kLongestPause = 60s;
constexpr Duration kReplayTime = 1s;
constexpr Duration kHurriedPause = 100ms;

int rescaled(int position, Range from, Range to) {
  if (from.max == from.min) return to.min;
  return to.min + (position - from.min) * (to.max - to.min) / (from.max - from.min);
}

/// Does the events of a way to a display with another build.
class Replayer {
 public:
  Replayer(sim::Display& display, const Project& project, const Path& source)
      : display_(display), project_(project), source_(source) {}

  /// Throws InputError if the new build has no such step.
  void redo(LiveEvent event) {
    const Duration longest = steady_now() < hurry_after_ ? kLongestPause : kHurriedPause;
    display_.advance(std::min(event.pause, longest));
    if (event.pause > longest) display_.settle();
    if (event.kind == LiveEvent::Kind::kTouch) event.point = new_point(event);
    if (event.kind == LiveEvent::Kind::kRelease) held_ = {};
    if (event.kind == LiveEvent::Kind::kMacro && !event.name.empty())
      event.macro.number = new_number(event.name);
    if (event.kind == LiveEvent::Kind::kTyped)
      event.bytes = compile_command(event.line, display_.device(), &project_, source_);
    if (!event.names.empty()) renumber(event);
    perform(event, display_);
  }

  /// A name whose number the host has from an earlier build; empty if there is none.
  [[nodiscard]] const std::string& renumbered() const { return renumbered_; }

 private:
  /// The area under the finger, where it was and where it is. Empty if there is none.
  struct Move {
    Rect from{};
    Rect to{};
  };

  [[nodiscard]] int new_number(const std::string& name) const {
    const std::optional<int> number = value_of_name(&project_, name);
    if (!number || *number < 0 || *number > 255)
      throw InputError(fmt::format("the macro {} is gone", name));
    return *number;
  }

  void renumber(LiveEvent& event) {
    for (std::size_t i = 0; i < event.names.size(); ++i) {
      const std::optional<int> number = value_of_name(&project_, event.names[i]);
      if (!number || *number < 0 || *number > 255 || *number == event.command[i]) continue;
      renumbered_ = event.names[i];
      event.command.numbers[i] = *number;
      event.bytes.clear();
      encode_command(display_.device(), event.command, event.bytes);
    }
  }

  Point new_point(const LiveEvent& touch) {
    if (held_.from.empty() && touch.area)
      held_ = {touch.area->area, find_again(*touch.area, touch.name)};
    if (held_.from.empty()) return touch.point;
    const auto& [from, to] = held_;
    const Point dot = display_.finger_for(touch.point);
    return display_.finger_for({rescaled(dot.x, {from.left, from.right}, {to.left, to.right}),
                                rescaled(dot.y, {from.top, from.bottom}, {to.top, to.bottom})});
  }

  /// By its name, and of several the one that has moved least; else by its place, as it may have
  /// been renamed.
  [[nodiscard]] Rect find_again(const sim::TouchAreaView& old, const std::string& name) const {
    std::optional<Rect> nearest;
    std::optional<Rect> in_place;
    const auto distance = [&](const Rect& area) {
      return std::abs(area.left - old.area.left) + std::abs(area.top - old.area.top);
    };
    for (const sim::TouchAreaView& area : display_.touch_areas()) {
      if (area.area == old.area && area.kind == old.kind) in_place = area.area;
      if (describe_area(&project_, area) != name) continue;
      if (!nearest || distance(area.area) <= distance(*nearest)) nearest = area.area;
    }
    if (nearest) return *nearest;
    if (in_place) return *in_place;
    throw InputError(fmt::format("the {} is gone", name));
  }

  sim::Display& display_;
  const Project& project_;
  const Path& source_;
  Duration hurry_after_ = steady_now() + kReplayTime;
  Move held_;
  std::string renumbered_;
};

LiveEvent power_on_at(int page) { return {.kind = LiveEvent::Kind::kPage, .value = page}; }

}  // namespace

Journal::Journal() : way_{{.kind = LiveEvent::Kind::kRestart}} {}

void Journal::add(LiveEvent event, const sim::DisplayStatus& status) {
  using enum LiveEvent::Kind;
  if (way_taken_ && event.kind == kNothing) return;
  if (way_taken_) {
    way_ = std::move(*way_taken_);
    way_taken_.reset();
  }
  if (event.kind == kRestart || event.kind == kPage) {
    start_anew(event, status);
    return;
  }
  if (way_.back().kind == kNothing) {
    event.pause += way_.back().pause;
    way_.pop_back();
  }
  way_.push_back(std::move(event));
  if (way_.size() < kLongestWay) return;
  thin_out();
  if (way_.size() > kLongestWay * 9 / 10) start_anew(power_on_at(status.page), status);
}

std::vector<std::string> Journal::replay(sim::Display& display, const Project& project,
                                         const Path& source, int page) {
  way_taken_.reset();
  display.power_on();
  Replayer replayer(display, project, source);
  std::vector<LiveEvent> taken{{.kind = LiveEvent::Kind::kRestart}};
  std::vector<std::string> remarks;
  try {
    for (const LiveEvent& event : way_) {
      replayer.redo(event);
      taken.push_back(event);
    }
  } catch (const InputError& error) {
    if (display.status().page != page && page < display.device().pages) {
      taken.push_back(power_on_at(page));
      perform(taken.back(), display);
    }
    way_taken_ = std::move(taken);
    remarks.push_back(
        fmt::format("the way to the screen that you were on breaks off: {}", error.what()));
  }
  if (!replayer.renumbered().empty()) {
    remarks.push_back(fmt::format(
        "{} has another number than the host has sent for it, so the host needs the new header",
        replayer.renumbered()));
  }
  return remarks;
}

// The levels at the inputs outlast a restart.
void Journal::start_anew(const LiveEvent& power_on, const sim::DisplayStatus& status) {
  way_ = {{.kind = LiveEvent::Kind::kInputs, .value = status.inputs},
          {.kind = LiveEvent::Kind::kAnalog, .value = status.millivolts[0], .channel = 1},
          {.kind = LiveEvent::Kind::kAnalog, .value = status.millivolts[1], .channel = 2},
          {.kind = power_on.kind, .value = power_on.value}};
}

void Journal::thin_out() {
  std::vector<LiveEvent> kept;
  std::size_t since_step = 0;
  Duration skipped{};
  for (std::size_t i = 0; i < way_.size(); ++i) {
    LiveEvent& event = way_[i];
    const bool draws = event.kind == LiveEvent::Kind::kHost && !event.navigates;
    since_step = draws ? since_step + 1 : 0;
    if (since_step > kKeptAfterStep && i + kKeptAtEnd < way_.size()) {
      skipped += event.pause;
      continue;
    }
    event.pause += skipped;
    skipped = {};
    kept.push_back(std::move(event));
  }
  way_ = std::move(kept);
}

}  // namespace edipc
