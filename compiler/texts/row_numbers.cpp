#include "compiler/texts/row_numbers.h"

#include <algorithm>

#include "compiler/definitions/definitions.h"
#include "support/text.h"

namespace edipc {

int RowNumbers::choose(const Definitions& definitions, std::string_view name,
                       const std::set<int>& in_table) {
  const auto is_free = [&](int number) {
    return number != '\n' && number != '\r' && !in_table.contains(number) &&
           !passed_over_.contains(number) && !chosen_.contains(number) &&
           definitions.find_on_any_page(ObjectKind::kString, number) == nullptr;
  };
  const auto is_fit = [&](int number) {
    return !avoided_.contains(number) && !is_unfit_for_string(*definitions.device(), number);
  };
  int number = 1;
  while (!is_free(number)) ++number;
  if (!is_fit(number)) {
    passed_over_.insert(number);
    number = 255;
    while (number > 0 && !(is_free(number) && is_fit(number))) --number;
  }
  if (number == 0) return 256;
  chosen_[number] = name;
  return number;
}

std::set<int> RowNumbers::clashes(const Definitions& definitions) const {
  if (chosen_.empty()) return {};
  std::set<int> numbers = string_codes_of(definitions);
  for (const auto& [id, string] : definitions.by_id()) {
    if (id.kind != ObjectKind::kString || id.page != Page{}) continue;
    const auto row = chosen_.find(id.number);
    const bool is_by_name =
        row != chosen_.end() && equals_ignoring_case(row->second, string->object.label);
    if (string->place.file->holds_statements && !is_by_name) numbers.insert(id.number);
  }
  const bool clash = std::ranges::any_of(numbers, [&](int n) { return chosen_.contains(n); });
  return clash ? numbers : std::set<int>();
}

std::set<int> string_codes_of(const Definitions& definitions) {
  std::set<int> codes;
  for (const auto& [id, definition] : definitions.by_id()) {
    for (const PlacedCommand& placed : definition->commands) {
      if (placed.command.spec != nullptr && placed.command.spec->op == Op::kSet)
        codes.insert(placed.command.get(Role::kStringCode));
    }
  }
  codes.erase(0);
  return codes;
}

}  // namespace edipc
