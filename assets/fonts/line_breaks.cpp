#include "assets/fonts/line_breaks.h"

#include <algorithm>

#include "assets/fonts/clusters.h"
#include "assets/fonts/line_break_table.h"

namespace edipc {
namespace {

char break_kind_of(char32_t character) {
  // The table is older than the marks of some scripts.
  if (is_mark(character) && character > 0xFFF) return kMarkKind;
  const std::span<const BreakRange> ranges = line_break_table().ranges;
  return (std::ranges::upper_bound(ranges, character, {}, &BreakRange::first) - 1)->kind;
}

}  // namespace

std::vector<bool> line_break_chances(std::u32string_view paragraph) {
  const BreakTable& table = line_break_table();
  std::vector<bool> chances(paragraph.empty() ? 0 : paragraph.size() - 1);
  char before = 0;
  bool after_blanks = false;
  for (std::size_t i = 0; i < paragraph.size(); ++i) {
    char kind = break_kind_of(paragraph[i]);
    if (kind == kBlankKind) {
      after_blanks = true;
      continue;
    }
    if (kind == kMarkKind && before != 0 && !after_blanks) continue;
    if (kind == kMarkKind) kind = table.letter_kind;
    if (before != 0) {
      const auto rule = static_cast<BreakRule>(table.pairs[before - 'A'][kind - 'A']);
      chances[i - 1] =
          rule == BreakRule::kAlways || (rule == BreakRule::kAfterBlanks && after_blanks);
    }
    before = kind;
    after_blanks = false;
  }
  return chances;
}

}  // namespace edipc
