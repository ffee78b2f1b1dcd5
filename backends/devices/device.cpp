#include "backends/devices/device.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {

std::optional<Firmware> parse_firmware(std::string_view text) {
  if (text.starts_with('V') || text.starts_with('v')) text.remove_prefix(1);
  const std::vector<std::string_view> parts = split(text, '.');
  if (parts.size() != 2 || parts[0].size() != 1 || parts[1].size() != 1) return std::nullopt;
  const auto major = parse_int(parts[0]);
  const auto minor = parse_int(parts[1]);
  if (!major || !minor) return std::nullopt;
  return Firmware{*major * 10 + *minor};
}

std::string to_string(Firmware firmware) {
  return fmt::format("{}.{}", static_cast<int>(firmware) / 10, static_cast<int>(firmware) % 10);
}

const CommandSpec* Device::find_command(std::string_view letters) const {
  const auto found = commands.find(letters);
  return found != commands.end() ? found->second : nullptr;
}

const CommandSpec* Device::find_command(Op op) const {
  for (const auto& [letters, spec] : commands) {
    if (spec->op == op) return spec;
  }
  return nullptr;
}

Range Device::range_of(const Parameter& parameter) const {
  if (parameter.domain != Domain::kOwn) return ranges.at(parameter.domain);
  if (parameter.type == ParameterType::kByte || parameter.type == ParameterType::kWord) {
    return parameter.range;
  }
  return {0, (1 << 8 * width_of(parameter.type)) - 1};
}

std::size_t Device::width_of(ParameterType type) const {
  using enum ParameterType;
  if (type == kX || type == kY || type == kXs || type == kYs) return coordinate_bytes;
  return type == kWord ? 2 : 1;
}

const NamedFont* Device::rom_font(int number) const {
  const auto found = std::ranges::find(rom_fonts, number, &NamedFont::number);
  return found != rom_fonts.end() ? &*found : nullptr;
}

const NamedFont* Device::default_font(int number) const {
  const auto found = std::ranges::find(default_fonts, number, &NamedFont::number);
  return found != default_fonts.end() ? &*found : nullptr;
}

bool Device::allows(const Parameter& parameter, int value) const {
  return range_of(parameter).contains(value) || keeps(parameter, value) ||
         (value != 0 && std::ranges::count(parameter.extras, value) > 0);
}

Firmware Device::firmware_for(const CommandSpec& spec, int first_value) const {
  for (const LateValue& late : late_values) {
    if (late.letters == spec.letters && late.value == first_value) return late.firmware;
  }
  const auto first = first_firmware.find(spec.letters);
  return first != first_firmware.end() ? first->second : Firmware{};
}

bool Device::in_rom(ObjectKind kind, int number) const {
  if (kind == ObjectKind::kPattern) return rom_patterns.contains(number);
  if (kind == ObjectKind::kBorder) return rom_borders.contains(number);
  return kind == ObjectKind::kFont && rom_font(number) != nullptr;
}

const Device* find_device(std::string_view name) {
  if (to_lower(name).starts_with("ea ")) name.remove_prefix(3);
  const auto model = [](std::string_view text) { return text.substr(0, text.find('-')); };
  for (const Device& device : all_devices()) {
    const std::string_view suffix = device.name.substr(model(device.name).size(), 2);
    const std::string_view given = name.substr(model(name).size(), 2);
    if (equals_ignoring_case(model(name), model(device.name)) &&
        (given.empty() || equals_ignoring_case(given, suffix))) {
      return &device;
    }
  }
  return nullptr;
}

bool is_unsupported_model(std::string_view name) {
  if (find_device(name) != nullptr) return false;
  std::string lower = to_lower(name);
  if (lower.starts_with("ea ")) lower.erase(0, 3);
  const std::string model = lower.substr(0, lower.find('-'));
  const auto any_of = [](std::string_view words, const auto& test) {
    return std::ranges::any_of(split(words, ' '), test);
  };
  return any_of("kit120 kit128 kit129 kit160 kit240 kit320 ge120 ge128 ge160 ge240 ge320",
                [&](std::string_view known) { return model == known; }) ||
         any_of("unitft plug dog elabel epa oled ser2 ser4 ser1 hmi",
                [&](std::string_view family) { return model.starts_with(family); });
}

const Device& require_device(std::string_view name) {
  if (const Device* device = find_device(name)) return *device;
  throw UsageError(is_unsupported_model(name) ? fmt::format("the {} is not supported", name)
                                              : fmt::format("unknown device '{}'", name),
                   "edipc knows " + devices_where([](const Device&) { return true; }));
}

std::string devices_where(const std::function<bool(const Device&)>& test) {
  std::vector<std::string> names;
  for (const Device& device : all_devices()) {
    if (test(device)) names.emplace_back(device.name);
  }
  return names.empty() ? "" : fmt::format("the {}", join_words(names));
}

}  // namespace edipc
