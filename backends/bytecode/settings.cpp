#include "backends/bytecode/settings.h"

#include "support/limits.h"

namespace edipc {

Size ToolSettings::zoom() const {
  return {std::clamp((*this)[Role::kZoomX], 1, 15), std::clamp((*this)[Role::kZoomY], 1, 15)};
}

TextStyle ToolSettings::text_style(const Device& device) const {
  const auto at_least_0 = [&](Role role) { return std::max((*this)[role], 0); };
  return {.markup = device.markup,
          .zoom = zoom(),
          .margin = {at_least_0(Role::kMarginX), at_least_0(Role::kMarginY)},
          .line_gap = at_least_0(Role::kLineGap),
          .space_width = at_least_0(Role::kSpaceWidth)};
}

Settings Settings::after_reset(const Device& device) {
  Settings settings;
  // On a monochrome display pattern 0 is white, and a tool that has no pattern draws in black.
  for (ToolSettings& tool : settings.tools_) {
    if (device.colours == ColourModel::kMonochrome) tool.set(Role::kPattern, 1);
  }
  for (const Command& command : reset_commands(device)) {
    if (command.spec->op == Op::kSet) settings.apply(device, command);
  }
  return settings;
}

Settings Settings::unknown() {
  Settings settings;
  for (ToolSettings& tool : settings.tools_) tool.fill(kUnknown);
  return settings;
}

void Settings::apply(const Device& device, const Command& command) {
  const CommandSpec& spec = *command.spec;
  const bool by_channel = spec.tool == Tool::kAnalogText;
  ToolSettings& tool = (*this)[by_channel ? analog_tool(command.get(Role::kChannel)) : spec.tool];
  for (std::size_t i = 0; i < spec.fixed_count(); ++i) {
    const Parameter& parameter = spec.parameters[i];
    if (!device.keeps(parameter, command[i])) tool.set(parameter.role, command[i]);
  }
}

Bytes expand_strings(ByteView text, int string_code, const std::function<ByteView(int)>& find) {
  const auto code = string_code > 0 ? std::ranges::find(text, string_code) : text.end();
  Bytes expanded(text.begin(), code);
  for (auto at = code; at != text.end() && expanded.size() < limits::kStringValues; ++at) {
    // Assumed: a repeated code is no string number, unless it directly follows the first.
    if (*at == string_code && at != code + 1) continue;
    const ByteView string = find(*at);
    expanded.insert(expanded.end(), string.begin(), std::ranges::find(string, 0));
  }
  return expanded;
}

}  // namespace edipc
