// Finds the font and the page in which each text of a project is shown.
#pragma once

#include "backends/commands/settings.h"
#include "compiler/definitions/definitions.h"

namespace edipc {

/// One way in which the display comes to draw a command's text.
struct TextUse {
  const Definition* macro;
  const PlacedCommand* command;
  /// kText, kLabel, kMenu, kTerminal or kKeyboard.
  Tool tool;
  /// Settings::kUnknown if it depends on what ran before.
  int font;
  Page page;
  int string_code;
  /// The walk began at a macro that others call, so an unknown font says little.
  bool incidental;
};

struct TextUses {
  std::vector<TextUse> uses{};
  std::set<Page> pages{};
  /// The fonts that the project ever chooses for each tool.
  std::map<Tool, std::set<int>> chosen{};
  std::set<int> string_codes{};
  /// What each tool may draw with where its font is unknown.
  std::map<Tool, std::set<int>> candidates{};
};

/// The tools that draw the command's text; none if it has no text.
std::vector<Tool> text_tools(Op op);

TextUses find_text_uses(const Definitions& definitions);

}  // namespace edipc
