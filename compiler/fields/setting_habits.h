// How a project's macros use the settings that writing a field touches.
#pragma once

#include <set>

#include "compiler/definitions/definitions.h"

namespace edipc {

/// The values of a setting command.
using SettingValues = std::vector<int>;

/// What is known of one setting, such as the font of #ZF.
struct SettingHabit {
  const CommandSpec* spec = nullptr;
  SettingValues after_reset{};
  /// All that any macro gives it.
  std::set<SettingValues> given{};
  /// What it can be while no macro runs.
  std::set<SettingValues> at_rest{};
  /// The first text that is drawn with whatever it was before its macro began.
  std::optional<Place> relied_on{};
};

/// One for each setting of texts, and one for the string code where the display has one.
std::vector<SettingHabit> find_setting_habits(const Definitions& definitions);

}  // namespace edipc
