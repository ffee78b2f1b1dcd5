#include "compiler/fields/setting_habits.h"

#include <algorithm>

#include "backends/bytecode/settings.h"

namespace edipc {
namespace {

bool bears_on_texts(const CommandSpec& spec) {
  if (spec.op != Op::kSet) return false;
  return spec.tool == Tool::kText || spec.parameters[0].role == Role::kStringCode;
}

SettingValues reset_values(const CommandSpec& spec, const Settings& reset) {
  SettingValues values;
  for (const Parameter& parameter : spec.parameters) {
    const int value = reset[spec.tool][parameter.role];
    values.push_back(parameter.domain == Domain::kZoom ? std::max(value, 1) : value);
  }
  return values;
}

/// What running a macro, with those that it calls, does to one setting.
struct MacroEffect {
  std::optional<Place> relies{};
  std::optional<SettingValues> leaves{};
};

class HabitFinder {
 public:
  HabitFinder(const Definitions& definitions, const CommandSpec& setting)
      : definitions_(definitions), device_(*definitions.device()) {
    habit_.spec = &setting;
    habit_.after_reset = reset_values(setting, Settings::after_reset(device_));
  }

  SettingHabit find() {
    for (const auto& [id, macro] : definitions_.by_id()) effect_of(*macro, 0);
    if (definitions_.find(device_.power_on_macro) == nullptr)
      habit_.at_rest.insert(habit_.after_reset);
    for (const auto& [id, macro] : definitions_.by_id()) {
      const MacroEffect& effect = effects_.at(macro);
      const bool follows_reset =
          is_system_macro(id.kind) || (device_.layout && id == device_.power_on_macro);
      if (follows_reset || id == device_.power_on_macro)
        habit_.at_rest.insert(effect.leaves.value_or(habit_.after_reset));
      // One that others call is taken for a part of those.
      const bool is_part = id.kind == ObjectKind::kMacro && called_.contains(macro);
      if (follows_reset || is_part) continue;
      if (effect.leaves) habit_.at_rest.insert(*effect.leaves);
      if (!habit_.relied_on) habit_.relied_on = effect.relies;
    }
    return habit_;
  }

 private:
  const MacroEffect& effect_of(const Definition& macro, std::size_t depth) {
    // A call back into a macro that is still being walked finds it without effect.
    const auto [known, is_new] = effects_.try_emplace(&macro);
    if (!is_new) return known->second;
    MacroEffect effect;
    for (const PlacedCommand& placed : macro.commands) {
      if (placed.command.spec == nullptr) continue;
      const MacroEffect step = effect_of(placed, macro.object.id.page, depth);
      if (!effect.relies && !effect.leaves) effect.relies = step.relies;
      if (step.leaves) effect.leaves = step.leaves;
    }
    known->second = effect;
    return known->second;
  }

  MacroEffect effect_of(const PlacedCommand& placed, Page page, std::size_t depth) {
    const Command& command = placed.command;
    const CommandSpec& spec = *command.spec;
    if (&spec == habit_.spec) {
      habit_.given.insert(command.numbers);
      return {.leaves = command.numbers};
    }
    if (spec.tool == Tool::kText && spec.op != Op::kSet) return {.relies = placed.place};
    const std::optional<ObjectKind> kind = spec.parameters[0].refers_to;
    if (spec.op != Op::kCall || !kind || depth > kDeepestCall) return {};
    const Definition* callee = definitions_.find({*kind, command[0], page});
    if (callee == nullptr) return {};
    called_.insert(callee);
    return effect_of(*callee, depth + 1);
  }

  const Definitions& definitions_;
  const Device& device_;
  SettingHabit habit_;
  std::map<const Definition*, MacroEffect> effects_;
  std::set<const Definition*> called_;
};

}  // namespace

std::vector<SettingHabit> find_setting_habits(const Definitions& definitions) {
  std::vector<SettingHabit> habits;
  for (const auto& [letters, spec] : definitions.device()->commands) {
    if (bears_on_texts(*spec)) habits.push_back(HabitFinder(definitions, *spec).find());
  }
  return habits;
}

}  // namespace edipc
