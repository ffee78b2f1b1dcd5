#include "project/reports/reference_pages.h"

#include <fmt/core.h>

#include "compiler/directives/directives.h"
#include "compiler/values/functions.h"
#include "compiler/warnings.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string heading(std::string_view title, std::string_view topic) {
  return fmt::format(
      "# {}\n\n<!-- Made by `edipc manual {}`; change the tables, not this page. -->\n\n", title,
      topic);
}

std::string cell(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '|' ? "\\|" : std::string(1, c);
  return escaped;
}

std::string command_row(const Device& device, const CommandSpec& spec) {
  std::string ranges;
  for (const Parameter& parameter : spec.parameters) {
    const std::string text = describe_parameter(device, parameter);
    if (text != parameter.name) ranges += fmt::format("{}{}", ranges.empty() ? "" : ", ", text);
  }
  const auto first = device.first_firmware.find(spec.letters);
  return fmt::format("| `{}` | {} | {}{} |\n", signature_of(spec), ranges, cell(spec.summary),
                     first != device.first_firmware.end()
                         ? fmt::format(" (from firmware {})", to_string(first->second))
                         : "");
}

/// The device whose table another's is shown against; itself if it has a table of its own.
const Device& base_of(const Device& device) {
  if (device.markup == Markup::kTwoPhases) return *find_device("eDIP128");
  return device.colours == ColourModel::kHighColour ? *find_device("eDIPTFT43") : device;
}

std::string differences(const Device& device, const Device& base) {
  std::string text = fmt::format("It has the commands of the {}", base.name);
  std::vector<std::string> lacking;
  for (const auto& [letters, spec] : base.commands) {
    if (device.find_command(letters) == nullptr) lacking.push_back(fmt::format("`#{}`", letters));
  }
  text += lacking.empty() ? ".\n" : fmt::format(", except {}.\n", join_words(lacking));
  std::map<Firmware, std::vector<std::string>> newer;
  for (const auto& [letters, firmware] : device.first_firmware)
    newer[firmware].push_back(fmt::format("`#{}`", letters));
  for (const auto& [firmware, names] : newer)
    text += fmt::format("Firmware {} added {}.\n", to_string(firmware), join_words(names));
  return text + '\n';
}

}  // namespace

std::vector<std::string_view> claims_of(const Device& device, Evidence evidence) {
  std::vector<std::string_view> texts;
  for (const Claim& claim : device.claims) {
    if (claim.evidence == evidence) texts.push_back(claim.text);
  }
  return texts;
}

std::string hardware_summary(const Device& device) {
  constexpr std::array kColours = {"65,536 colours", "monochrome", "16 colours"};
  return fmt::format(
      "{}x{}, {}, {}{}", device.screen.width, device.screen.height,
      kColours[static_cast<int>(device.colours)],
      device.layout ? fmt::format("{} kB of flash", device.layout->capacity() / 1024) : "no flash",
      device.pages > 1 ? fmt::format(", {} pages", device.pages) : "");
}

std::string describe_parameter(const Device& device, const Parameter& parameter) {
  const Range range = device.range_of(parameter);
  const bool numeric =
      parameter.type == ParameterType::kByte || parameter.type == ParameterType::kWord;
  if (!numeric || (range.min == 0 && range.max == 255)) return parameter.name;
  std::string text = fmt::format("{}: {}..{}", parameter.name, range.min, range.max);
  for (const int extra : parameter.extras) text += extra != 0 ? fmt::format(" or {}", extra) : "";
  return text;
}

std::string commands_page() {
  std::string text = heading("Commands", "commands");
  text +=
      "A command is ESC, its letters and its parameters; the GE120 has no ESC. Coordinates take "
      "two bytes,\n"
      "low first, or one on displays up to 240 dots wide. Other numbers take one byte, and have a "
      "range "
      "of 0..255\n"
      "unless the table says otherwise. The compiler adds the NUL after a text and the count "
      "before a list.\n"
      "On a TFT, colour 0 is transparent and 255 leaves a colour as it is.\n\n";
  for (const Device& device : all_devices()) {
    const Device& base = base_of(device);
    text +=
        fmt::format("## {}\n\n{}", device.name, &base != &device ? differences(device, base) : "");
    std::string rows;
    for (const auto& [letters, spec] : device.commands) {
      if (&base == &device || base.find_command(letters) == nullptr)
        rows += command_row(device, *spec);
    }
    if (!rows.empty())
      text += fmt::format("| Command | Ranges | What it does |\n|---|---|---|\n{}\n", rows);
  }
  text.pop_back();
  return text;
}

std::string devices_page() {
  std::string text = heading("Displays", "devices");
  text += kEvidenceLegend;
  for (const Device& device : all_devices()) {
    text += fmt::format("\n## {}\n\n{}.\n\n| Evidence | For |\n|---|---|\n", device.name,
                        hardware_summary(device));
    for (const Evidence evidence : kClaimOrder) {
      for (const std::string_view claim : claims_of(device, evidence))
        text += fmt::format("| {} | {} |\n", name_of(evidence), claim);
    }
  }
  return text;
}

std::string keywords_page() {
  std::string text = heading("Directives, functions and warnings", "keywords");
  text +=
      "[The language](language.md) explains how these are used.\n\n## Directives\n\n| Directive | "
      "What it does |\n|---|---|\n";
  for (const Directive& directive : all_directives())
    text += fmt::format("| `{}` | {} |\n", usage_of(directive), directive.summary);
  text += "\n## Functions\n\n| Function | Result |\n|---|---|\n";
  for (const Function& function : all_functions())
    text += fmt::format("| `{}` | {} |\n", usage_of(function), function.summary);
  text +=
      "\n## Warnings\n\nAll are on. `-Wno-NAME` turns one off, `-Werror=NAME` makes it an error, "
      "and `--werror` all.\n\n"
      "| Name | When |\n|---|---|\n";
  for (const WarningInfo& warning : all_warnings())
    text += fmt::format("| `{}` | {} |\n", warning.name, warning.summary);
  return text;
}

}  // namespace edipc
