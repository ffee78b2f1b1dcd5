// Finds the font and the page in which each text of a project is shown.
#pragma once

#include "backends/bytecode/settings.h"
#include "compiler/definitions/definitions.h"

namespace edipc {

/// The settings, other than fonts, that decide how large a text or a key is. One that is missing
/// depends on what ran before.
using SizeSettings = std::map<std::pair<Tool, Role>, int>;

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
  /// Something may have chosen another page meanwhile.
  bool is_page_unsure;
  /// Only for a text that wraps.
  SizeSettings sizes;

  [[nodiscard]] CommandText text(const Device& device) const {
    return {device, command->command.spec->op, command->typed, string_code};
  }
};

struct TextUses {
  std::vector<TextUse> uses{};
  std::set<Page> pages{};
  /// The fonts that the project ever chooses for each tool, or relies on after a reset.
  std::map<Tool, std::set<int>> chosen{};
  std::set<int> string_codes{};
  /// What each tool is likely to draw with where its font is unknown.
  std::map<Tool, std::set<int>> candidates{};
  /// What is in force when a macro that no other calls has ended.
  std::map<Tool, std::set<int>> left_fonts{};
  std::map<std::pair<Tool, Role>, std::set<int>> left_sizes{};
  /// As TextCodes has them.
  std::map<ObjectId, std::map<Tool, int>> fonts_after{};
  std::set<ObjectId> page_changers{};
  bool starts_macros = false;
  /// Whether `#ZJ` gives blanks another width than the font's.
  bool widens_blanks = false;
};

/// The tools that draw the command's text; none if it has no text.
std::vector<Tool> text_tools(Op op);

TextUses find_text_uses(const Definitions& definitions);

}  // namespace edipc
