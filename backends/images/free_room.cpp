#include "backends/images/free_room.h"

namespace edipc {

bool FreeRoom::take_at(std::size_t address, std::size_t bytes) {
  auto room = free_.upper_bound(address);
  if (room == free_.begin()) return false;
  const auto [begin, length] = *--room;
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
    if (length >= bytes && (!best || (!is_rest && length < free_.at(*best)))) best = address;
  }
  if (best) take_at(*best, bytes);
  return best;
}

std::vector<Gap> FreeRoom::gaps() const {
  std::vector<Gap> gaps;
  for (const auto& [address, length] : free_) {
    if (address < used_end_) gaps.push_back({static_cast<Address>(address), length});
  }
  return gaps;
}

}  // namespace edipc
