#include "backends/images/placement.h"

#include <algorithm>
#include <numeric>

namespace edipc {
namespace {

std::vector<std::size_t> order_of_pieces(const std::vector<Piece>& pieces,
                                         const Placement& placement) {
  const auto key_of = [&](std::size_t index) -> std::array<int, 3> {
    const ObjectId id = pieces[index].id;
    const auto listed = placement.ranks.find(id.kind);
    const int rank = listed != placement.ranks.end() ? listed->second : 0;
    if (placement.order == OrderInRank::kPageThenNumber) {
      return {rank, number_of(id.page), id.number};
    }
    if (placement.order == OrderInRank::kNumberThenPage) {
      return {rank, id.number, number_of(id.page)};
    }
    return {rank, 0, 0};
  };
  std::vector<std::size_t> order(pieces.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key_of);
  return order;
}

/// Where a record goes in an area that is used up to `end`, and where that area then ends.
std::pair<std::size_t, std::size_t> span_after(std::size_t end, std::size_t bytes,
                                               const Placement& placement) {
  const std::size_t aligned = rounded_up(end, placement.alignment);
  switch (placement.padding) {
    case Padding::kAfterRecords:
      return {end, rounded_up(end + bytes, placement.alignment)};
    case Padding::kAroundRecords:
      return {aligned, rounded_up(aligned + bytes, placement.alignment)};
    case Padding::kToLength:
      return {end, end + rounded_up(bytes, placement.alignment)};
    default:
      return {aligned, aligned + bytes};
  }
}

}  // namespace

Places place_pieces(const std::vector<Piece>& pieces, const Layout& layout,
                    std::size_t tables_end) {
  const Placement& placement = layout.placement;
  Places places{.addresses = std::vector<Address>(pieces.size())};
  std::map<std::size_t, Address> shared;
  std::size_t system_end = tables_end;
  std::size_t data_end = layout.system_capacity;
  bool system_is_full = false;
  for (const std::size_t index : order_of_pieces(pieces, placement)) {
    const Piece& piece = pieces[index];
    if (piece.shared && shared.contains(*piece.shared)) {
      places.addresses[index] = shared[*piece.shared];
      continue;
    }
    bool in_data = placement.data_kinds.contains(piece.id.kind);
    if (!in_data && placement.spills && !is_system_macro(piece.id.kind)) {
      const std::size_t would_end = span_after(system_end, piece.bytes, placement).second;
      system_is_full = system_is_full || would_end > layout.system_capacity;
      in_data = system_is_full;
    }
    std::size_t& end = in_data ? data_end : system_end;
    const auto [start, new_end] = span_after(end, piece.bytes, placement);
    end = new_end;
    places.addresses[index] = static_cast<Address>(start);
    if (piece.shared) shared[*piece.shared] = places.addresses[index];
  }
  places.system_bytes = system_end;
  places.data_bytes = data_end - layout.system_capacity;
  return places;
}

}  // namespace edipc
