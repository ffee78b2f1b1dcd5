#include "backends/images/free_room.h"

#include "backends/images/placement.h"

namespace edipc {

bool FreeRoom::take_at(std::size_t address, std::size_t bytes) {
  const auto after = free_.upper_bound(address);
  if (after == free_.begin()) return false;
  const auto room = std::prev(after);
  const auto [begin, length] = *room;
  if (address + bytes > begin + length) return false;
  free_.erase(room);
  if (address > begin) free_[begin] = address - begin;
  if (address + bytes < begin + length) free_[address + bytes] = begin + length - address - bytes;
  used_end_ = std::max(used_end_, address + bytes);
  return true;
}

std::optional<std::size_t> FreeRoom::take(std::size_t bytes) {
  std::optional<std::size_t> best;
  for (const auto& [address, length] : free_) {
    const bool is_rest = address + length == end_;
    const bool fits = rounded_up(address, alignment_) + bytes <= address + length;
    if (fits && (!best || (!is_rest && length < free_.at(*best)))) best = address;
  }
  if (!best) return std::nullopt;
  const std::size_t start = rounded_up(*best, alignment_);
  take_at(start, bytes);
  return start;
}

std::vector<Gap> FreeRoom::gaps() const {
  std::vector<Gap> gaps;
  for (const auto& [address, length] : free_) {
    if (address < used_end_) gaps.push_back({static_cast<Address>(address), length});
  }
  return gaps;
}

}  // namespace edipc
