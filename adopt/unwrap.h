// Takes an upload file of unknown layout apart.
#pragma once

#include "backends/images/image.h"

namespace edipc::adopt {

struct WrappedBlock {
  char letter = 0;
  std::size_t address = 0;
  std::size_t bytes = 0;
  /// All between the block before, or the start of the file, and this one's `ESC &`.
  ByteView before{};
};

/// Its views are of the file.
struct Unwrapped {
  std::size_t address_bytes = 0;
  std::size_t length_bytes = 0;
  std::vector<WrappedBlock> blocks{};
  ByteView epilogue{};
  FlashImage image{};
  /// 0 if there is no data area.
  std::size_t data_start = 0;

  [[nodiscard]] bool is_in_data_area(std::size_t address) const {
    return data_start > 0 && address >= data_start;
  }
  /// From `address` to the end of its area; empty if it lies in neither.
  [[nodiscard]] ByteView from(std::size_t address) const;
};

/// Throws InputError if the file is no chain of blocks that write one or two areas.
Unwrapped unwrap(ByteView file);

}  // namespace edipc::adopt
