// Explains the bytes of the head that no table holds.
#pragma once

#include "adopt/combinations.h"

namespace edipc::adopt {

struct HeadFindings {
  /// For each specimen: its head without objects, title, sizes or checksum.
  std::vector<Bytes> blanks{};
  /// The offsets that nothing explains.
  std::vector<std::size_t> unexplained{};
  /// The titles whose bytes are known; nothing for all.
  std::optional<Range> title_lengths{};
  /// For each byte: whether it is known to be anything but filler or part of a fixed table's entry.
  std::vector<bool> is_taken{};
};

/// Fills in the layout's head, fields, title, leading checksum and empty slot. It has its head's
/// size, its directories, its tail and its closing checksum already.
HeadFindings explain_head(const Specimens& specimens, const Combination& combination,
                          Layout& layout);

}  // namespace edipc::adopt
