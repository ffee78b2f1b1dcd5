#include "adopt/tables.h"

#include <algorithm>

namespace edipc::adopt {
namespace {

using ByPage = std::map<int, const Candidate*>;

std::map<ObjectKind, ByPage> by_kind_and_page(const Combination& combination) {
  std::map<ObjectKind, ByPage> kinds;
  for (const Candidate* candidate : combination) {
    kinds[candidate->group->kind][number_of(candidate->group->page)] = candidate;
  }
  return kinds;
}

/// The distance from page to page, if it is the same throughout. 0 for one page.
std::optional<std::ptrdiff_t> step_of(const ByPage& pages) {
  const auto [first_page, first] = *pages.begin();
  const auto [last_page, last] = *pages.rbegin();
  if (pages.size() == 1) return 0;
  const std::ptrdiff_t step = (last->offset - first->offset) / (last_page - first_page);
  for (const auto& [page, candidate] : pages) {
    if (candidate->offset != first->offset + (page - first_page) * step) return std::nullopt;
  }
  return step;
}

Range numbers_seen(const Group& group) {
  Range numbers{255, 0};
  for (const auto& members : group.members) {
    if (members.empty()) continue;
    numbers.min = std::min(numbers.min, members.begin()->first);
    numbers.max = std::max(numbers.max, members.rbegin()->first);
  }
  return numbers;
}

/// A fixed table while its reach is worked out.
struct Reach {
  ObjectKind kind;
  int page;
  /// Where the entry for number 0 would be.
  std::ptrdiff_t base;
  std::ptrdiff_t stride;
  /// The numbers that are sure, and those that it may have.
  Range sure;
  Range possible;

  [[nodiscard]] std::ptrdiff_t entry(int number) const { return base + number * stride; }
};

std::vector<Reach> reaches_of(const Combination& combination, const EntryForm& form) {
  std::vector<Reach> reaches;
  for (const auto& [kind, pages] : by_kind_and_page(combination)) {
    const auto [first_page, first] = *pages.begin();
    if (first->is_directory()) continue;
    const auto stride = static_cast<std::ptrdiff_t>(form.entry_bytes(kind));
    Range on_any_page{255, 0};
    for (const auto& [page, candidate] : pages) {
      const Range seen = numbers_seen(*candidate->group);
      on_any_page = {std::min(on_any_page.min, seen.min), std::max(on_any_page.max, seen.max)};
    }
    // Where the pages are evenly spaced, they all have the same table.
    const std::ptrdiff_t step = step_of(pages).value_or(0);
    const bool is_regular = step >= (on_any_page.max - on_any_page.min + 1) * stride;
    for (int page = first_page; page <= pages.rbegin()->first; ++page) {
      if (is_regular) {
        const std::ptrdiff_t base = first->offset + (page - first_page) * step;
        const bool is_in_head = base + on_any_page.min * stride >= 0;
        if (is_in_head) reaches.push_back({kind, page, base, stride, on_any_page, on_any_page});
      } else if (const auto seen = pages.find(page); seen != pages.end()) {
        const Range numbers = numbers_seen(*seen->second->group);
        reaches.push_back({kind, page, seen->second->offset, stride, numbers, numbers});
      }
    }
  }
  return reaches;
}

/// For each byte of the head, how many claims there are on it.
class Claims {
 public:
  explicit Claims(const std::vector<bool>& is_taken) : counts_(is_taken.begin(), is_taken.end()) {}

  void add(const Reach& reach, Range numbers) {
    const std::ptrdiff_t end = std::min(reach.entry(numbers.max + 1), std::ssize(counts_));
    for (std::ptrdiff_t offset = reach.entry(numbers.min); offset < end; ++offset)
      ++counts_[offset];
  }

  /// From the sure numbers outwards, within `bounds`, while no byte has more than `most` claims.
  [[nodiscard]] Range widened(const Reach& reach, Range bounds, int most) const {
    const auto is_open = [&](int number) {
      const std::ptrdiff_t begin = reach.entry(number);
      const std::ptrdiff_t end = begin + reach.stride;
      if (!bounds.contains(number) || begin < 0 || end > std::ssize(counts_)) return false;
      return *std::max_element(counts_.begin() + begin, counts_.begin() + end) <= most;
    };
    Range numbers = reach.sure;
    while (is_open(numbers.min - 1)) --numbers.min;
    while (is_open(numbers.max + 1)) ++numbers.max;
    return numbers;
  }

 private:
  std::vector<int> counts_;
};

}  // namespace

bool add_directories(const Combination& combination, Layout& layout) {
  for (const auto& [kind, pages] : by_kind_and_page(combination)) {
    const auto [first_page, first] = *pages.begin();
    if (!first->is_directory()) continue;
    const std::optional<std::ptrdiff_t> step = step_of(pages);
    if (!step) return false;
    layout.entries[kind] = {static_cast<int>(layout.directories.size()), Evidence::kCalibrated};
    layout.directories.push_back({static_cast<std::size_t>(first->offset),
                                  static_cast<std::size_t>(*step),
                                  {first_page, pages.rbegin()->first}});
  }
  return true;
}

void add_fixed_tables(const Device& device, const Combination& combination,
                      const std::vector<bool>& is_taken, Layout& layout) {
  std::vector<Reach> reaches = reaches_of(combination, layout.entry);
  std::erase_if(reaches, [&](const Reach& reach) {
    return reach.entry(reach.sure.max + 1) > std::ssize(layout.head);
  });
  Claims sure(is_taken);
  for (const Reach& reach : reaches) sure.add(reach, reach.sure);

  Claims possible(is_taken);
  for (Reach& reach : reaches) {
    const Range numbers =
        is_system_macro(reach.kind) ? Range{0, 0} : device.kinds.at(reach.kind).numbers;
    reach.possible = sure.widened(reach, numbers, 0);
    possible.add(reach, reach.possible);
  }
  for (const Reach& reach : reaches) {
    const Range numbers = possible.widened(reach, reach.possible, 1);
    layout.fixed_tables.push_back({reach.kind, static_cast<std::size_t>(reach.entry(numbers.min)),
                                   numbers.min, numbers.max - numbers.min + 1,
                                   static_cast<Page>(reach.page)});
  }
}

}  // namespace edipc::adopt
