// Where the records of a plain link go.
#pragma once

#include "backends/images/layout.h"

namespace edipc {

/// A record to be placed.
struct Piece {
  ObjectId id{};
  std::size_t bytes = 0;
  /// Pieces with the same number here are stored once, where the first of them goes.
  std::optional<std::size_t> shared{};
};

struct Places {
  /// By the pieces' index.
  std::vector<Address> addresses{};
  /// The areas' sizes without the tail and checksum.
  std::size_t system_bytes = 0;
  std::size_t data_bytes = 0;
};

/// `pieces` are in source order. Nothing checks here that they fit.
Places place_pieces(const std::vector<Piece>& pieces, const Layout& layout, std::size_t tables_end);

constexpr std::size_t rounded_up(std::size_t value, std::size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

}  // namespace edipc
