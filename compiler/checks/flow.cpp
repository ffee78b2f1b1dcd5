#include <fmt/core.h>

#include <algorithm>

#include "compiler/checks/checks.h"
#include "compiler/checks/screen_checks.h"

namespace edipc {
namespace {

class Walker {
 public:
  Walker(const Definitions& definitions, const FieldList& fields, Reporter& report)
      : definitions_(definitions), report_(report), screen_(definitions, report) {
    for (const auto& [id, definition] : definitions.by_id()) {
      pages_.insert(id.page);
      // Following calls may cost a few times the project's size on each page, however they fan out.
      budget_ += 4 * definition->commands.size();
    }
    budget_ *= pages_.size();
    for (const FieldDeclaration& field : fields.declarations) {
      for (const FieldSite& site : field.sites) fields_.emplace(site.macro, &field);
    }
  }

  void walk_all() {
    const Device& device = *definitions_.device();
    const Settings reset = Settings::after_reset(device);
    for (const auto& [id, macro] : definitions_.by_id()) {
      if (!is_system_macro(id.kind) && !(device.layout && id == device.power_on_macro)) continue;
      start(*macro, reset, Page{}, Start::kByReset);
      // What it sets still holds when a language is chosen and the same screens are drawn again.
      for (const Page page : pages_) {
        if (page != Page{}) start(*macro, reset, page, Start::kAsIfByReset);
      }
    }
    for (const auto& [id, macro] : definitions_.by_id()) {
      if (!is_macro(id.kind) || is_system_macro(id.kind)) continue;
      for (const Page page : pages_) {
        if (definitions_.find({id.kind, id.number, page}) != macro) continue;
        start(*macro, Settings::unknown(), page, Start::kByHost);
        if (!screen_.depends_on_page()) break;
      }
    }
  }

 private:
  enum class Start { kByReset, kAsIfByReset, kByHost };

  struct Frame {
    const Definition* macro;
    Page page;
    bool operator==(const Frame&) const = default;
  };

  void start(const Definition& macro, const Settings& settings, Page page, Start how) {
    screen_.start(settings, page);
    start_ = how;
    may_be_blocked_ = false;
    walk(macro);
  }

  void walk(const Definition& macro) {
    chain_.push_back({&macro, screen_.page()});
    for (const PlacedCommand& placed : macro.commands) {
      const Command& command = placed.command;
      if (command.spec == nullptr) {
        screen_.forget();
        continue;
      }
      // The display itself starts on page 0 only.
      const bool is_shown = start_ != Start::kAsIfByReset || chain_.size() > 1 || placed.wraps;
      if (is_shown || !draws_text(command.spec->op)) screen_.check(placed, macro);
      may_be_blocked_ |= command.spec->op == Op::kDisableMacros;
      if (command.spec->op == Op::kCall)
        call(screen_.find(*command.spec->parameters[0].refers_to, command[0]), placed.place);
    }
    // The host writes once the screen is drawn, wherever the Field's line stands in the macro.
    const auto [first, last] = fields_.equal_range(&macro);
    for (auto field = first; field != last; ++field) screen_.check(*field->second, macro);
    chain_.pop_back();
  }

  void call(const Definition* callee, const Place& place) {
    if (callee == nullptr || callee->commands.empty()) return;
    const bool repeats = std::ranges::count(chain_, Frame{callee, screen_.page()}) > 0;
    const std::size_t levels =
        chain_.size() + (is_system_macro(chain_[0].macro->object.id.kind) ? 0 : 1);
    if (!may_be_blocked_ && (repeats || levels > kDeepestCall))
      report_chain(*callee, place, repeats);
    if (may_be_blocked_ || repeats || levels > kDeepestCall || callee->commands.size() > budget_) {
      return screen_.forget();
    }
    budget_ -= callee->commands.size();
    walk(*callee);
  }

  void report_chain(const Definition& callee, const Place& place, bool repeats) {
    if (!reported_.insert(line_key(place)).second) return;
    std::string chain;
    for (const Frame& frame : chain_) {
      chain += describe(frame.macro->object.id) + " -> ";
      // Entered at another macro, the same loop would be reported again.
      if (repeats) add_calls_to_reported(*frame.macro);
    }
    chain += describe(callee.object.id);
    if (repeats && start_ != Start::kByHost) {
      report_.warn(Warning::kEndlessLoop, place,
                   "this endless loop locks the display at start-up: " + chain,
                   "repeat a macro with #MG, #MA or #MD, which commands can interrupt");
    } else {
      report_.warn(
          Warning::kCallDepth, place,
          fmt::format("{}: {}",
                      repeats ? "these calls are endless, so they nest deeper than seven levels"
                              : "calls nest deeper than seven levels",
                      chain));
    }
  }

  void add_calls_to_reported(const Definition& macro) {
    for (const PlacedCommand& placed : macro.commands) {
      const Command& command = placed.command;
      if (command.spec == nullptr || command.spec->op != Op::kCall) continue;
      const Definition* callee = screen_.find(*command.spec->parameters[0].refers_to, command[0]);
      if (std::ranges::count(chain_, callee, &Frame::macro) > 0)
        reported_.insert(line_key(placed.place));
    }
  }

  const Definitions& definitions_;
  Reporter& report_;
  ScreenChecker screen_;
  std::multimap<const Definition*, const FieldDeclaration*> fields_;
  std::set<Page> pages_;
  std::size_t budget_ = 50'000;
  std::vector<Frame> chain_;
  std::set<LineKey> reported_;
  Start start_ = Start::kByHost;
  bool may_be_blocked_ = false;
};

}  // namespace

void check_flow(const Definitions& definitions, const FieldList& fields, Reporter& report) {
  Walker(definitions, fields, report).walk_all();
}

}  // namespace edipc
