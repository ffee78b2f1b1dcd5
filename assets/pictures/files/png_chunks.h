// A PNG's chunks.
#pragma once

#include <string_view>
#include <vector>

#include "support/bytes.h"

namespace edipc {

inline constexpr std::size_t kPngSignatureBytes = 8;

struct PngChunk {
  std::string_view name;
  ByteView data;
  std::uint32_t crc = 0;
};

/// Up to IEND. Throws TruncatedError.
inline std::vector<PngChunk> chunks_of(ByteView file) {
  std::vector<PngChunk> chunks;
  for (ByteReader reader(file, kPngSignatureBytes);
       chunks.empty() || chunks.back().name != "IEND";) {
    const std::size_t length = reader.be(4);
    chunks.push_back({as_text(reader.take(4)), reader.take(length), reader.be(4)});
  }
  return chunks;
}

}  // namespace edipc
