// What edipc adds after an image's records, for its own later use. No display reads it.
// See docs/formats.md.
#pragma once

#include "backends/images/image.h"

namespace edipc {

/// Room that linking on a base has left between records.
struct Gap {
  Address address;
  std::size_t bytes;
};

/// An asset's record has no length, so a list at the end of the system area says where gaps begin.
Bytes encode_gap_list(const std::vector<Gap>& gaps, const Layout& layout);
/// The gaps of an image, and last the list's own place; empty if it has no list.
std::vector<Gap> read_gap_list(const FlashImage& image, const Layout& layout);

using Ledger = std::map<std::string, int>;

/// It follows the last area's records. Empty for an empty ledger.
Bytes encode_ledger(const Ledger& ledger);

struct StoredLedger {
  Ledger ledger;
  Address address;
};
std::optional<StoredLedger> read_ledger(const FlashImage& image, const Layout& layout);

/// Whether the image has either, which no vendor-built one has.
bool has_trailer(const FlashImage& image, const Layout& layout);

}  // namespace edipc
