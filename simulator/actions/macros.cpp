#include "simulator/actions/macros.h"

#include <fmt/core.h>

#include "simulator/actions/animations.h"

namespace edipc::sim {
namespace {

constexpr std::size_t kMostWaiting = 256;

void set_disabled(Machine& m, const Command& c) {
  for (const KindNames& names : all_kinds()) {
    if (names.letter == 0 || (c[0] != 'A' && c[0] != names.letter)) continue;
    for (int number = c[1]; number <= c[2]; ++number)
      m.ram.disabled[names.kind][number] = c.spec->op == Op::kDisableMacros;
  }
}

Sequence::Way way_of(int number) { return static_cast<Sequence::Way>(std::clamp(number, 0, 2)); }

// That a series runs its first macro only after one pause is assumed.
MacroSeries make_series(const Machine& m, Sequence macros, int pause) {
  const Duration interval = tenths(std::max(pause, 1));
  macros.current = macros.first;
  return {macros, interval, m.now + interval};
}

void set_interval(const Machine& m, MacroSeries& process, int pause) {
  process.interval = tenths(pause);
  process.due = pause > 0 ? std::optional(m.now + process.interval) : std::nullopt;
}

void fire(Machine& m, MacroSeries& series, ObjectKind kind) {
  trigger(m, kind, series.macros.current);
  series.due = series.macros.step() ? std::optional(m.now + series.interval) : std::nullopt;
}

bool is_due(const Machine& m, const std::optional<Duration>& due) { return due && *due <= m.now; }

}  // namespace

bool Sequence::step() {
  if (way == Way::kPingPong && current == (returning ? first : last)) returning = !returning;
  const int goal = returning ? first : last;
  if (current != goal) {
    current += goal > current ? 1 : -1;
  } else if (way == Way::kOnce) {
    return false;
  } else {
    current = first;
  }
  return true;
}

bool trigger(Machine& m, ObjectKind kind, int number) {
  if (!is_macro(kind) || m.flash.find({kind, number, m.page()}).empty()) return false;
  if (m.ram.waiting_macros.size() < kMostWaiting) m.ram.waiting_macros.push_back({kind, number});
  return true;
}

std::string call_chain(const Machine& m) {
  std::string chain;
  for (const RunningMacro& macro : m.ram.call_stack) {
    chain += fmt::format("{}{}", chain.empty() ? "" : " -> ", describe(macro.id));
  }
  return chain;
}

void call(Machine& m, ObjectId id) {
  const ByteView bytes = m.flash.find({id.kind, id.number, m.page()});
  if (bytes.empty() || m.ram.disabled[id.kind][id.number]) return;
  std::vector<RunningMacro>& stack = m.ram.call_stack;
  const bool repeats = std::ranges::count(stack, id, &RunningMacro::id) > 0;
  m.ram.canvas.work += bytes.size();
  stack.push_back({id, to_bytes(bytes), 0, m.page()});
  if (stack.size() - (is_system_macro(stack[0].id.kind) ? 1 : 0) <= kDeepestCall) return;
  m.problem(Severity::kError, fmt::format("stopped {}calls that nest deeper than seven levels: {}",
                                          repeats ? "endless " : "", call_chain(m)));
  stack.clear();
}

std::optional<Duration> next_timer(const Machine& m) {
  std::optional<Duration> next = m.ram.automatic ? m.ram.automatic->due : std::nullopt;
  const auto consider = [&](const auto& timers) {
    for (const auto& [number, timer] : timers) {
      if (timer.due && (!next || *timer.due < *next)) next = timer.due;
    }
  };
  if (m.ram.settings[Role::kProcessesRun] != 0) {
    consider(m.ram.processes);
    consider(m.ram.players);
  }
  return next;
}

void fire_timer(Machine& m) {
  if (m.ram.settings[Role::kProcessesRun] != 0) {
    for (auto& [number, process] : m.ram.processes) {
      if (is_due(m, process.due)) return fire(m, process, m.device.process_kind);
    }
    for (auto& [number, player] : m.ram.players) {
      if (is_due(m, player.due)) return advance_player(m, player);
    }
  }
  if (m.ram.automatic && is_due(m, m.ram.automatic->due))
    fire(m, *m.ram.automatic, ObjectKind::kMacro);
}

bool run_macros(Machine& m, const Command& c) {
  Ram& ram = m.ram;
  const Op op = c.spec->op;
  switch (op) {
    case Op::kCall:
      call(m, {*c.spec->parameters[0].refers_to, c[0]});
      break;
    case Op::kDisableMacros:
    case Op::kEnableMacros:
      set_disabled(m, c);
      break;
    case Op::kSavePage:
      ram.saved_page = ram.settings[Role::kPage];
      break;
    case Op::kRestorePage:
      ram.settings[Tool::kGeneral].set(Role::kPage, ram.saved_page);
      break;
    case Op::kCallLater:
      ram.automatic = make_series(m, {c[0], c[0], Sequence::Way::kOnce}, c[1]);
      break;
    case Op::kCallOnce:
      ram.automatic = make_series(m, {c[0], c[1], Sequence::Way::kOnce}, c[2]);
      break;
    case Op::kCallCyclic:
      ram.automatic = make_series(m, {c[0], c[1], Sequence::Way::kCyclic}, c[2]);
      break;
    case Op::kCallPingPong:
      ram.automatic = make_series(m, {c[0], c[1], Sequence::Way::kPingPong}, c[2]);
      break;
    case Op::kProcess:
      ram.processes[c[0]] = make_series(m, {c[2], c[3], way_of(c[1] - 1)}, c[4]);
      set_interval(m, ram.processes[c[0]], c[4]);
      break;
    case Op::kProcessInterval:
      if (ram.processes.contains(c[0])) set_interval(m, ram.processes[c[0]], c[1]);
      break;
    case Op::kWait:
      m.busy_until = m.now + tenths(c[0]);
      break;
    default:
      return false;
  }
  return true;
}

}  // namespace edipc::sim
