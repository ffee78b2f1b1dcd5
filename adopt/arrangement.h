// Works out the order of the records, their padding and what follows them.
#pragma once

#include "adopt/combinations.h"
#include "backends/images/placement.h"

namespace edipc::adopt {

/// Where an object lies in one specimen.
struct Spot {
  ObjectId id{};
  std::size_t address = 0;
  /// Up to the next record, or to the closing checksum.
  ByteView room{};
  /// Its record's length without an end mark; nothing if its format is unknown.
  std::optional<std::size_t> bytes{};
};

/// A specimen under one combination.
struct Site {
  /// In source order.
  std::vector<Spot> spots{};
  /// Those of the directories, by address: where each starts, and its bytes.
  std::vector<std::pair<std::size_t, std::size_t>> tables{};
  /// The index of the spot that ends the image, if that is in its last area.
  std::optional<std::size_t> last{};
  /// Without a closing checksum.
  std::size_t system_bytes = 0;
  std::size_t data_bytes = 0;
};

/// How far an order is from that of the proved layouts.
enum class OrderSort { kSource, kByKind };

struct Arrangement {
  Placement placement{};
  OrderSort sort = OrderSort::kSource;
  /// Whether an order by kinds fits, too or alone.
  bool kinds_are_together = false;
  std::vector<std::pair<ObjectKind, ObjectKind>> unordered_kinds{};
  Bytes end_mark{};
  /// Nothing if every image ends in a record of unknown length.
  std::optional<std::size_t> tail_bytes{};
};

/// All that put each record where it is. `frame` has the areas, the head's size and the entries'
/// form.
std::vector<Arrangement> find_arrangements(const std::vector<Site>& sites, const Layout& frame);

}  // namespace edipc::adopt
