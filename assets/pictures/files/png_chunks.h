// A PNG's chunks.
#pragma once

#include <libdeflate.h>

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

inline void append_be(Bytes& out, std::size_t value) {
  append_le(out, __builtin_bswap32(static_cast<std::uint32_t>(value)), 4);
}

inline void append_chunk(Bytes& png, std::string_view name, ByteView data) {
  append_be(png, data.size());
  append(png, name);
  append(png, data);
  append_be(png, libdeflate_crc32(0, &png[png.size() - data.size() - 4], data.size() + 4));
}

}  // namespace edipc
