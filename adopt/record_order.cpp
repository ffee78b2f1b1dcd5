#include "adopt/record_order.h"

#include <algorithm>

namespace edipc::adopt {
namespace {

/// Gives the kind that stands for all those of one rank.
using Classing = ObjectKind (*)(ObjectKind);
using KindPairs = std::set<std::pair<ObjectKind, ObjectKind>>;

ObjectKind each_kind_apart(ObjectKind kind) { return kind; }

ObjectKind system_macros_together(ObjectKind kind) {
  return is_system_macro(kind) ? ObjectKind::kPowerOnMacro : kind;
}

ObjectKind assets_and_macros_apart(ObjectKind kind) {
  if (is_asset(kind)) return ObjectKind::kFont;
  return is_system_macro(kind) ? ObjectKind::kPowerOnMacro : ObjectKind::kMacro;
}

/// The pairs of classes of which the first lies before the second in some area, and what follows
/// from those.
KindPairs precedences(const std::vector<Site>& sites, const Layout& frame, Classing class_of) {
  KindPairs before;
  for (const Site& site : sites) {
    std::vector<Spot> spots = site.spots;
    std::ranges::sort(spots, {}, &Spot::address);
    for (std::size_t i = 1; i < spots.size(); ++i) {
      const bool same_area = frame.is_in_data_area(static_cast<Address>(spots[i - 1].address)) ==
                             frame.is_in_data_area(static_cast<Address>(spots[i].address));
      const ObjectKind earlier = class_of(spots[i - 1].id.kind);
      const ObjectKind later = class_of(spots[i].id.kind);
      if (same_area && earlier != later) before.emplace(earlier, later);
    }
  }
  for (const KindNames& middle : all_kinds()) {
    for (const auto& [first, second] : KindPairs(before)) {
      if (second != middle.kind) continue;
      for (const KindNames& last : all_kinds()) {
        if (before.contains({second, last.kind})) before.emplace(first, last.kind);
      }
    }
  }
  return before;
}

std::set<ObjectKind> kinds_in(const std::vector<Site>& sites) {
  std::set<ObjectKind> kinds;
  for (const Site& site : sites) {
    for (const Spot& spot : site.spots) kinds.insert(spot.id.kind);
  }
  return kinds;
}

/// False if the classes are mixed.
bool rank_kinds(const std::vector<Site>& sites, const Layout& frame, Classing class_of,
                Arrangement& arrangement) {
  const KindPairs before = precedences(sites, frame, class_of);
  if (std::ranges::any_of(before, [](const auto& pair) { return pair.first == pair.second; })) {
    return false;
  }
  Placement& placement = arrangement.placement;
  const std::set<ObjectKind> kinds = kinds_in(sites);
  for (const ObjectKind kind : kinds) {
    const auto comes_before = [&](const auto& pair) { return pair.second == class_of(kind); };
    const auto earlier_classes = std::ranges::count_if(before, comes_before);
    // Classes that nothing orders must still not mix.
    placement.ranks[kind] = static_cast<int>(earlier_classes * std::ssize(all_kinds())) +
                            static_cast<int>(class_of(kind));
    for (const ObjectKind other : kinds) {
      const bool is_ordered = class_of(kind) == class_of(other) ||
                              before.contains({class_of(kind), class_of(other)}) ||
                              before.contains({class_of(other), class_of(kind)});
      const bool same_area =
          placement.data_kinds.contains(kind) == placement.data_kinds.contains(other);
      if (kind < other && same_area && !is_ordered) {
        arrangement.unordered_kinds.emplace_back(kind, other);
      }
    }
  }
  return true;
}

/// Which kinds go into the data area: all that were seen there, or only the assets while the
/// others spill over.
std::vector<Placement> possible_areas(const std::vector<Site>& sites, const Layout& frame) {
  Placement as_seen;
  Placement spilling{.spills = true};
  for (const Site& site : sites) {
    for (const Spot& spot : site.spots) {
      if (!frame.is_in_data_area(static_cast<Address>(spot.address))) continue;
      const ObjectKind kind = spot.id.kind;
      as_seen.data_kinds.insert(kind);
      if (is_asset(kind) || is_system_macro(kind)) spilling.data_kinds.insert(kind);
    }
  }
  if (as_seen.data_kinds == spilling.data_kinds) return {as_seen};
  return {as_seen, spilling};
}

/// As on a TFT: numbered macros and strings after all else.
Arrangement with_macros_last(const Placement& areas) {
  Arrangement arrangement{areas};
  for (const KindNames& names : all_kinds()) {
    const ObjectKind kind = names.kind;
    if (!is_asset(kind) && !is_system_macro(kind)) arrangement.placement.ranks[kind] = 1;
  }
  return arrangement;
}

}  // namespace

std::vector<Arrangement> possible_orders(const std::vector<Site>& sites, const Layout& frame) {
  constexpr std::array<std::pair<Classing, OrderInRank>, 5> kByKind = {{
      {system_macros_together, OrderInRank::kSource},
      {each_kind_apart, OrderInRank::kSource},
      {each_kind_apart, OrderInRank::kPageThenNumber},
      {each_kind_apart, OrderInRank::kNumberThenPage},
      {assets_and_macros_apart, OrderInRank::kSource},
  }};
  const std::vector<Placement> all_areas = possible_areas(sites, frame);
  std::vector<Arrangement> orders;
  for (const Placement& areas : all_areas) {
    orders.push_back({areas});
    if (frame.has_data_area()) orders.push_back(with_macros_last(areas));
  }
  for (const Placement& areas : all_areas) {
    for (const auto& [class_of, order] : kByKind) {
      Arrangement arrangement{areas, OrderSort::kByKind};
      arrangement.placement.order = order;
      arrangement.kinds_are_together = class_of != assets_and_macros_apart;
      if (rank_kinds(sites, frame, class_of, arrangement)) orders.push_back(arrangement);
    }
  }
  return orders;
}

}  // namespace edipc::adopt
