#include "compiler/fields/field_colour.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/devices/standard_colours.h"

namespace edipc {
namespace {

/// What a TFT's colour number may stand for: what the macros mix, else what it is after a reset.
std::vector<Rgba> meanings_of_colour(const Definitions& definitions, int number) {
  std::vector<Rgba> colours;
  for (const Definition& macro : definitions.in_source_order()) {
    for (const PlacedCommand& placed : macro.commands) {
      const Command& command = placed.command;
      if (command.spec != nullptr && command.spec->op == Op::kDefineColour && command[0] == number)
        colours.push_back(rgba(command[1], command[2], command[3]));
    }
  }
  const bool is_standard = number >= 1 && number <= std::ssize(kStandardColours);
  if (colours.empty() && is_standard) colours.push_back(kStandardColours[number - 1]);
  return colours;
}

/// WHITE may well be written for a font that is nearly white.
bool passes_for(Rgba a, Rgba b) {
  constexpr int kTolerance = 48;
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)}) <= kTolerance;
}

}  // namespace

void check_field_colour(const FieldDeclaration& declared, const FieldContext& context) {
  const FieldLook& look = declared.look;
  const Definition* font = context.definitions.find({ObjectKind::kFont, look.font});
  if (font == nullptr || !font->text_font) return;
  const std::optional<Smoothing>& smoothing = font->text_font->painter.request().main.smoothing;
  if (!smoothing) return;
  const Rgba own = smoothing->text;
  const std::vector<Rgba> stated = meanings_of_colour(context.definitions, look.foreground);
  const auto is_like_own = [&](Rgba colour) { return passes_for(colour, own); };
  if (stated.empty() || std::ranges::any_of(stated, is_like_own)) return;
  context.report.warn(
      Warning::kFieldColour, declared.place,
      fmt::format(
          "font {} is smooth, so the text stays ${:02X}{:02X}{:02X} and does not get colour {}",
          look.font, own.r, own.g, own.b, look.foreground),
      "define another TextFont after a Smoothing with that colour");
}

}  // namespace edipc
