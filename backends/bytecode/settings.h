// The state that setting commands leave in a display.
#pragma once

#include <array>
#include <functional>

#include "backends/bytecode/command.h"

namespace edipc {

/// What one tool draws with.
class ToolSettings {
 public:
  int operator[](Role role) const { return values_[static_cast<std::size_t>(role)]; }
  void set(Role role, int value) {
    values_[static_cast<std::size_t>(role)] = static_cast<std::int16_t>(value);
  }
  void fill(int value) { values_.fill(static_cast<std::int16_t>(value)); }

  /// At least 1, and at most the largest that any display has.
  [[nodiscard]] Size zoom() const;
  [[nodiscard]] TextStyle text_style(const Device& device) const;

 private:
  std::array<std::int16_t, static_cast<std::size_t>(Role::kCount)> values_{};
};

class Settings {
 public:
  static constexpr int kUnknown = -1;

  static Settings after_reset(const Device& device);
  /// For code that runs after commands that it cannot see.
  static Settings unknown();

  /// Stores each parameter that has a role.
  void apply(const Device& device, const Command& command);

  const ToolSettings& operator[](Tool tool) const { return tools_[static_cast<std::size_t>(tool)]; }
  ToolSettings& operator[](Tool tool) { return tools_[static_cast<std::size_t>(tool)]; }
  int operator[](Role role) const { return (*this)[Tool::kGeneral][role]; }

 private:
  std::array<ToolSettings, static_cast<std::size_t>(Tool::kCount)> tools_{};
};

/// The tool that draws a channel's readings.
inline Tool analog_tool(int channel) {
  return channel == 2 ? Tool::kAnalogText2 : Tool::kAnalogText;
}

/// Replaces the numbers after `string_code` by the stored strings that `find` gives, without
/// their NUL. A code of 0 or less changes nothing.
Bytes expand_strings(ByteView text, int string_code, const std::function<ByteView(int)>& find);

}  // namespace edipc
