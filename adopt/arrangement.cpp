#include "adopt/arrangement.h"

#include <algorithm>

#include "adopt/record_order.h"

namespace edipc::adopt {
namespace {

constexpr std::size_t kLongestEndMark = 8;
constexpr std::size_t kLargestAlignment = 4096;

/// Each start of what follows all macros.
std::vector<Bytes> possible_end_marks(const std::vector<Site>& sites, const EntryForm& form) {
  std::optional<Bytes> common;
  for (const Site& site : sites) {
    for (const Spot& spot : site.spots) {
      if (!is_macro(spot.id.kind)) continue;
      const ByteView after = spot.room.subspan(spot.bytes.value_or(0));
      if (!common) common = to_bytes(after.first(std::min(after.size(), kLongestEndMark)));
      common->erase(std::ranges::mismatch(*common, after).in1, common->end());
    }
  }
  if (form.macro_end != MacroEnd::kMark || !common) return {{}};
  std::vector<Bytes> marks;
  for (; !common->empty(); common->pop_back()) marks.push_back(*common);
  return marks;
}

std::optional<std::size_t> bytes_with_mark(const Spot& spot, const Arrangement& arrangement) {
  if (!spot.bytes) return std::nullopt;
  return *spot.bytes + (is_macro(spot.id.kind) ? arrangement.end_mark.size() : 0);
}

/// The first byte of padding after a record, if there is any.
std::optional<std::uint8_t> padding_seen(const std::vector<Site>& sites,
                                         const Arrangement& arrangement) {
  for (const Site& site : sites) {
    for (std::size_t i = 0; i < site.spots.size(); ++i) {
      const Spot& spot = site.spots[i];
      const std::size_t used = bytes_with_mark(spot, arrangement).value_or(spot.room.size());
      if (i != site.last && used < spot.room.size()) return spot.room[used];
    }
  }
  return std::nullopt;
}

/// Where the tables end, if they lie as the placement would have them.
std::optional<std::size_t> end_of_tables(const Site& site, const Layout& layout) {
  std::size_t end = layout.head.size();
  for (const auto& [begin, bytes] : site.tables) {
    if (layout.placement.aligns_tables) end = rounded_up(end, layout.placement.alignment);
    if (begin != end) return std::nullopt;
    end += bytes;
  }
  return end;
}

/// The bytes that are left at the image's end, if all records are in their places.
std::optional<std::size_t> bytes_left_over(const Site& site, const Layout& layout,
                                           const Arrangement& arrangement) {
  const std::optional<std::size_t> tables_end = end_of_tables(site, layout);
  if (!tables_end) return std::nullopt;
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < site.spots.size(); ++i) {
    const Spot& spot = site.spots[i];
    const std::size_t tail = i == site.last ? arrangement.tail_bytes.value_or(0) : 0;
    const std::size_t whole_room = spot.room.size() - std::min(tail, spot.room.size());
    pieces.push_back({spot.id, bytes_with_mark(spot, arrangement).value_or(whole_room)});
  }
  const Places places = place_pieces(pieces, layout, *tables_end);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (offset_of(places.addresses[i]) != site.spots[i].address) return std::nullopt;
  }
  if (layout.has_data_area() && places.system_bytes != site.system_bytes) return std::nullopt;
  const std::size_t placed = places.system_bytes + places.data_bytes;
  const std::size_t stored = site.system_bytes + site.data_bytes;
  return placed <= stored ? std::optional(stored - placed) : std::nullopt;
}

bool ends_in_unknown_record(const Site& site) { return site.last && !site.spots[*site.last].bytes; }

/// Also sets the tail's length, which must be the same in all images.
bool fits(const std::vector<Site>& sites, Layout& layout, Arrangement& arrangement) {
  layout.placement = arrangement.placement;
  for (const bool of_unknown_end : {false, true}) {
    for (const Site& site : sites) {
      if (ends_in_unknown_record(site) != of_unknown_end) continue;
      const std::optional<std::size_t> left = bytes_left_over(site, layout, arrangement);
      if (!left || *left > kMostUnexplained) return false;
      if (!of_unknown_end && !arrangement.tail_bytes) arrangement.tail_bytes = left;
      if (*left != arrangement.tail_bytes.value_or(0)) return false;
    }
  }
  return true;
}

/// `order` with each alignment and padding. The first has none.
std::vector<Arrangement> with_each_padding(const Arrangement& order, bool has_tables) {
  std::vector<Arrangement> variants{order};
  Arrangement variant = order;
  Placement& placement = variant.placement;
  for (placement.alignment = 2; placement.alignment <= kLargestAlignment;
       placement.alignment *= 2) {
    for (const Padding padding : {Padding::kBeforeRecords, Padding::kAroundRecords,
                                  Padding::kAfterRecords, Padding::kToLength}) {
      placement.padding = padding;
      placement.aligns_tables = false;
      variants.push_back(variant);
      placement.aligns_tables = true;
      if (has_tables) variants.push_back(variant);
    }
  }
  return variants;
}

/// Keeps those with the shortest tail; of these the unpadded, as the proved layouts are; and of
/// these the ones whose tables are not padded.
void keep_plainest(std::vector<Arrangement>& fitting) {
  const auto strangeness = [](const Arrangement& arrangement) {
    return std::tuple(arrangement.tail_bytes.value_or(0), arrangement.placement.alignment > 1,
                      arrangement.placement.aligns_tables);
  };
  if (fitting.empty()) return;
  const auto least = strangeness(*std::ranges::min_element(fitting, {}, strangeness));
  std::erase_if(fitting, [&](const Arrangement& one) { return strangeness(one) != least; });
}

/// Whether the order alone puts the records of each area in their sequence.
bool keeps_sequence(const std::vector<Site>& sites, Layout& layout, const Arrangement& order) {
  if (order.placement.spills) return true;
  layout.placement = order.placement;
  for (const Site& site : sites) {
    std::vector<Piece> pieces;
    for (const Spot& spot : site.spots) pieces.push_back({spot.id, 1});
    const Places places = place_pieces(pieces, layout, 0);
    std::map<Address, std::size_t> actual;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      actual[places.addresses[i]] = site.spots[i].address;
    }
    if (!std::ranges::is_sorted(actual, {}, &decltype(actual)::value_type::second)) return false;
  }
  return true;
}

std::vector<Arrangement> arrangements_in(Arrangement order, const std::vector<Site>& sites,
                                         Layout& layout) {
  std::vector<Arrangement> fitting;
  if (!keeps_sequence(sites, layout, order)) return fitting;
  const bool has_tables = !layout.directories.empty();
  for (const Bytes& mark : possible_end_marks(sites, layout.entry)) {
    order.end_mark = mark;
    order.placement.padding_byte = padding_seen(sites, order).value_or(layout.filler);
    for (Arrangement& variant : with_each_padding(order, has_tables)) {
      if (!fits(sites, layout, variant)) continue;
      fitting.push_back(variant);
      if (variant.placement.alignment == 1 && variant.tail_bytes.value_or(0) == 0) break;
    }
  }
  keep_plainest(fitting);
  return fitting;
}

}  // namespace

std::vector<Arrangement> find_arrangements(const std::vector<Site>& sites, const Layout& frame) {
  Layout layout = frame;
  std::vector<Arrangement> in_source_order;
  std::vector<Arrangement> by_kind;
  bool kinds_are_together = false;
  for (const Arrangement& order : possible_orders(sites, frame)) {
    const bool is_source = order.sort == OrderSort::kSource;
    // An order by wider classes of kinds is a last resort.
    const bool is_needless =
        is_source ? !in_source_order.empty() : !order.kinds_are_together && !by_kind.empty();
    if (is_needless) continue;
    const std::vector<Arrangement> fitting = arrangements_in(order, sites, layout);
    std::ranges::copy(fitting, std::back_inserter(is_source ? in_source_order : by_kind));
    kinds_are_together = kinds_are_together || (!fitting.empty() && order.kinds_are_together);
  }
  std::vector<Arrangement>& chosen = in_source_order.empty() ? by_kind : in_source_order;
  for (Arrangement& arrangement : chosen) arrangement.kinds_are_together = kinds_are_together;
  return std::move(chosen);
}

}  // namespace edipc::adopt
