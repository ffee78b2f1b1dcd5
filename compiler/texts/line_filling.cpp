#include "compiler/texts/line_filling.h"

#include <algorithm>
#include <utility>

#include "assets/fonts/clusters.h"
#include "assets/fonts/line_breaks.h"

namespace edipc {
namespace {

constexpr char32_t kSoftHyphen = 0xAD;
constexpr TypedCode kNewLine{'|', '|', CodeOrigin::kUnicode};
constexpr TypedCode kHyphen{'-', '-', CodeOrigin::kUnicode};

/// What lies between two places where a line may end.
struct Stretch {
  TypedText body{};
  /// The blanks after it, which vanish at a line's end.
  TypedText blanks{};
  bool ends_in_soft_hyphen = false;
};

void append_codes(TypedText& text, TypedView more) {
  text.insert(text.end(), more.begin(), more.end());
}

std::u32string characters_of(std::span<const TextUnit> units) {
  std::u32string characters;
  for (const TextUnit& unit : units) {
    if (unit.markup == 0) characters += unit.character;
  }
  return characters;
}

std::vector<Stretch> stretches_of(std::span<const TextUnit> units) {
  const std::vector<bool> chances = line_break_chances(characters_of(units));
  std::vector<Stretch> stretches(1);
  std::size_t characters = 0;
  for (const TextUnit& unit : units) {
    const bool is_character = unit.markup == 0;
    if (is_character && characters > 0 && chances[characters - 1]) stretches.emplace_back();
    if (is_character) ++characters;
    Stretch& stretch = stretches.back();
    const bool is_blank = unit.character == ' ' || unit.character == 0x3000;
    if (is_character && is_blank && !stretch.body.empty()) {
      append_codes(stretch.blanks, unit.codes);
    } else if (is_character && unit.character == kSoftHyphen) {
      stretch.ends_in_soft_hyphen = true;
    } else {
      append_codes(stretch.body, std::exchange(stretch.blanks, {}));
      append_codes(stretch.body, unit.codes);
    }
  }
  return stretches;
}

/// What starts each further line, so that it runs the way its paragraph does.
TypedText line_start_for(std::u32string_view paragraph, const LineRoom& room) {
  if (!room.reorders || std::ranges::none_of(paragraph, is_right_to_left)) return {};
  const char32_t mark = starts_right_to_left(paragraph) ? kRightToLeftMark : kLeftToRightMark;
  return {{mark, '?', CodeOrigin::kUncoded}};
}

void fill_paragraph(std::span<const TextUnit> units, const LineRoom& room, TypedText& out) {
  const std::vector<Stretch> stretches = stretches_of(units);
  const TypedText line_start = line_start_for(characters_of(units), room);
  const int hyphen = room.measure({&kHyphen, 1});
  std::vector<int> widths;
  widths.reserve(stretches.size());
  for (const Stretch& stretch : stretches) widths.push_back(room.measure(stretch.body));

  for (std::size_t first = 0; first < stretches.size();) {
    // The last stretch after which the line can end within its room.
    std::size_t last = first;
    int width = 0;
    for (std::size_t i = first; i < stretches.size() && width <= room.width; ++i) {
      const bool needs_hyphen = stretches[i].ends_in_soft_hyphen && i + 1 < stretches.size();
      if (width + widths[i] + (needs_hyphen ? hyphen : 0) <= room.width) last = i;
      width += widths[i] + room.measure(stretches[i].blanks);
    }
    for (; first < last; ++first) {
      append_codes(out, stretches[first].body);
      append_codes(out, stretches[first].blanks);
    }
    append_codes(out, stretches[last].body);
    first = last + 1;
    if (first == stretches.size()) return append_codes(out, stretches[last].blanks);
    if (stretches[last].ends_in_soft_hyphen) out.push_back(kHyphen);
    out.push_back(kNewLine);
    append_codes(out, line_start);
  }
}

}  // namespace

TypedText fill_lines(TypedView text, TextSyntax syntax, const LineRoom& room) {
  const std::vector<TextUnit> units = units_of(text, syntax);
  TypedText out;
  for (auto start = units.begin();;) {
    const auto end = std::ranges::find(start, units.end(), '|', &TextUnit::markup);
    fill_paragraph({start, end}, room, out);
    if (end == units.end()) return out;
    append_codes(out, end->codes);
    start = end + 1;
  }
}

}  // namespace edipc
