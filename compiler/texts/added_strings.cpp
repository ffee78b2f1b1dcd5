#include "compiler/texts/added_strings.h"

#include <algorithm>

#include "compiler/texts/text_fonts.h"
#include "support/checksum.h"

namespace edipc {
namespace {

/// Where the quoted text that starts at `at` ends, with the backslashes that edipc put into it.
std::size_t end_of_quoted(TypedView calls, std::size_t at) {
  const auto is_quoted = [&](std::size_t i) {
    const bool escapes = i + 1 < calls.size() && calls[i].code == '\\' &&
                         calls[i + 1].origin == CodeOrigin::kAssigned;
    return calls[i].character != 0 || escapes;
  };
  while (at < calls.size() && is_quoted(at)) ++at;
  return at;
}

class QuotedTexts {
 public:
  QuotedTexts(Definitions& definitions, Reporter& report)
      : definitions_(definitions),
        report_(report),
        uses_(find_text_uses(definitions)),
        strings_(definitions, uses_.string_codes),
        may_change_bytes_(has_text_fonts(definitions) || definitions.row_numbers().has_table()) {}

  void store_all() {
    std::set<const PlacedCommand*> seen;
    std::set<ObjectId> changed;
    for (const TextUse& use : uses_.uses) {
      const CommandText text = use.text(*definitions_.device());
      if (use.tool == Tool::kTerminal || !text.first_quoted_number()) continue;
      if (!seen.insert(use.command).second) continue;
      std::map<std::size_t, TypedText> replacements;
      for (const TextPart& part : text.parts())
        replacements.emplace(replacements.size(), with_strings(part, use.command->place));
      TypedText typed = with_parts_replaced(text, replacements);
      Definition& macro = definitions_.edit(use.macro->object.id);
      macro.commands[use.command - macro.commands.data()].set_text(std::move(typed));
      changed.insert(macro.object.id);
    }
    for (const ObjectId id : changed)
      definitions_.edit(id).encode_texts_again(*definitions_.device());
  }

 private:
  /// A source may number its strings by letters, as in `String: 'A'`.
  [[nodiscard]] bool names_strings(TypedView quoted) const {
    return std::ranges::all_of(quoted, [&](const TypedCode& typed) {
      const Definition* string = definitions_.find_on_any_page(ObjectKind::kString, typed.code);
      return std::isalnum(typed.code) != 0 && string != nullptr &&
             string->place.file->holds_statements && (quoted.size() == 1 || !may_change_bytes_);
    });
  }

  TypedText with_strings(const TextPart& part, const Place& place) {
    TypedText out(part.typed.begin(), part.typed.end());
    // Where even the string code is in quotes, the numbers are meant so.
    const bool is_meant = !part.calls.empty() && part.calls[0].character != 0;
    for (std::size_t at = 0; at < part.calls.size();) {
      const std::size_t end = std::max(end_of_quoted(part.calls, at), at + 1);
      const TypedView codes = part.calls.subspan(at, end - at);
      at = end;
      const bool is_text = !is_meant && codes.back().character != 0 && !names_strings(codes);
      const std::optional<int> number = is_text ? store(codes, place) : std::nullopt;
      if (number) out.push_back({.code = static_cast<std::uint8_t>(*number)});
      if (!number) out.insert(out.end(), codes.begin(), codes.end());
    }
    return out;
  }

  std::optional<int> store(TypedView quoted, const Place& place) {
    std::optional<int> number;
    if (may_change_bytes_)
      number = strings_.add({{Page{}, {quoted.begin(), quoted.end()}}}, {}, place);
    if (!number)
      report_.warn(Warning::kSplitText, place, kQuotedNumbers, "store that text as a string too");
    return number;
  }

  Definitions& definitions_;
  Reporter& report_;
  TextUses uses_;
  AddedStrings strings_;
  bool may_change_bytes_;
};

}  // namespace

AddedStrings::AddedStrings(Definitions& definitions, const std::set<int>& string_codes)
    : definitions_(definitions) {
  for (int number = 1; number < 256; ++number) {
    const bool is_taken = definitions.find_on_any_page(ObjectKind::kString, number) != nullptr;
    if (!is_taken && !string_codes.contains(number) &&
        !is_unfit_for_string(*definitions.device(), number))
      free_.insert(number);
  }
}

std::optional<int> AddedStrings::add(const PagedText& text, const std::vector<int>& made_from,
                                     const Place& place) {
  if (const auto known = added_.find(text); known != added_.end()) return known->second;
  if (free_.empty()) return std::nullopt;
  // From the top down, far from the numbers that a project grows into.
  const int depth = made_from.empty() ? crc16(codes_of(text.at(Page{}))) % 32 : made_from[0] / 2;
  auto choice = free_.lower_bound(255 - depth);
  if (choice == free_.end()) --choice;
  const int number = free_.extract(choice).value();
  for (const auto& [page, typed] : text) {
    const Definition* original =
        made_from.empty() ? nullptr : definitions_.find({ObjectKind::kString, made_from[0], page});
    Definition& string = definitions_.define({ObjectKind::kString, number, page},
                                             original != nullptr ? original->place : place);
    string.set_string(typed);
    string.made_from = made_from;
  }
  added_[text] = number;
  return number;
}

TypedText with_parts_replaced(const CommandText& text,
                              const std::map<std::size_t, TypedText>& replacements) {
  const std::vector<TextPart> parts = text.parts();
  TypedText out;
  const TypedCode* done = text.typed.data();
  for (const auto& [index, replacement] : replacements) {
    const TextPart& part = parts[index];
    out.insert(out.end(), done, part.typed.data());
    out.insert(out.end(), replacement.begin(), replacement.end());
    done = part.calls.data() + part.calls.size();
  }
  out.insert(out.end(), done, text.typed.data() + text.typed.size());
  return out;
}

void store_quoted_texts(Definitions& definitions, Reporter& report) {
  // Most projects have no such text, and are spared the walk through their macros.
  const std::set<int> codes = string_codes_of(definitions);
  const auto is_suspect = [&](const PlacedCommand& placed) {
    const auto code = std::ranges::find_if(placed.typed, [&](const TypedCode& typed) {
      return typed.character == 0 && codes.contains(typed.code);
    });
    return std::any_of(code, placed.typed.end(),
                       [](const TypedCode& t) { return t.character != 0; });
  };
  for (const auto& [id, definition] : definitions.by_id()) {
    if (std::ranges::any_of(definition->commands, is_suspect))
      return QuotedTexts(definitions, report).store_all();
  }
}

}  // namespace edipc
