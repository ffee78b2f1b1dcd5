#include "compiler/texts/line_direction.h"

#include <algorithm>

#include "assets/fonts/clusters.h"
#include "support/text.h"

namespace edipc {
namespace {

bool needs_direction_mark(std::span<const TextUnit> line) {
  std::u32string characters;
  for (const TextUnit& unit : line) {
    if (unit.markup == 0) characters += unit.character;
  }
  const bool is_stated = characters.starts_with(kLeftToRightMark);
  return !is_stated && !starts_right_to_left(characters) &&
         std::ranges::any_of(characters, is_right_to_left);
}

TypedText with_direction_marks(TypedView text, TextSyntax syntax) {
  const std::vector<TextUnit> units = units_of(text, syntax);
  TypedText marked;
  for (auto start = units.begin(); start != units.end();) {
    auto end = std::ranges::find(start, units.end(), '|', &TextUnit::markup);
    if (end != units.end()) ++end;
    if (needs_direction_mark({start, end}))
      marked.push_back({kRightToLeftMark, '?', CodeOrigin::kUncoded});
    for (; start != end; ++start)
      marked.insert(marked.end(), start->codes.begin(), start->codes.end());
  }
  return marked;
}

}  // namespace

bool is_right_to_left_language(std::string_view tag) {
  constexpr auto kLanguages = std::to_array<std::string_view>(
      {"ar", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "ug", "ur", "yi"});
  const std::string lower = to_lower(tag);
  const std::string language = lower.substr(0, lower.find_first_of("-_"));
  return std::ranges::count(kLanguages, language) > 0 || lower.find("-arab") != std::string::npos;
}

void mark_right_to_left_lines(Definitions& definitions) {
  const TextSyntax syntax{definitions.device()->markup};
  for (const auto& [id, string] : definitions.by_id()) {
    if (id.kind != ObjectKind::kString) continue;
    if (!is_right_to_left_language(definitions.language_of(id.page).tag)) continue;
    if (std::ranges::count(string->typed, CodeOrigin::kUncoded, &TypedCode::origin) == 0) continue;
    definitions.edit(id).set_string(with_direction_marks(string->typed, syntax));
  }
}

}  // namespace edipc
