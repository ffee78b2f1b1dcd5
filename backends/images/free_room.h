// Keeps track of the room in one area of a flash.
#pragma once

#include <map>
#include <optional>

#include "backends/images/trailers.h"

namespace edipc {

class FreeRoom {
 public:
  struct Bounds {
    std::size_t begin;
    std::size_t end;
  };

  /// All of it is free. `take` gives multiples of `alignment`.
  FreeRoom(Bounds bounds, std::size_t alignment)
      : used_end_(bounds.begin), end_(bounds.end), alignment_(alignment) {
    if (bounds.begin < bounds.end) free_[bounds.begin] = bounds.end - bounds.begin;
  }

  /// False unless all of it is free.
  bool take_at(std::size_t address, std::size_t bytes);
  /// From the smallest gap that fits, else from the end. Nothing if it is full.
  std::optional<std::size_t> take(std::size_t bytes);

  /// Where the last thing taken ends, and what is free before that.
  [[nodiscard]] std::size_t used_end() const { return used_end_; }
  [[nodiscard]] std::vector<Gap> gaps() const;

 private:
  /// Lengths by address.
  std::map<std::size_t, std::size_t> free_;
  std::size_t used_end_;
  std::size_t end_;
  std::size_t alignment_;
};

}  // namespace edipc
