#include "assets/pictures/files/png_inflate.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace edipc {
namespace {

constexpr std::size_t kSignatureBytes = 8;
/// The length, the name and the CRC.
constexpr std::size_t kChunkFrameBytes = 12;
constexpr std::size_t kHeaderBytes = 13;
constexpr std::size_t kLargest = 16 << 20;
constexpr std::size_t kLongestStoredBlock = 0xFFFF;

std::size_t big_endian(ByteView bytes) {
  std::size_t value = 0;
  for (const std::uint8_t byte : bytes.first(4)) value = value << 8 | byte;
  return value;
}

/// Of all rows with their filter bytes; 0 if this file is left to libpng.
std::size_t filtered_bytes(ByteView header) {
  constexpr std::array<std::size_t, 7> kChannelsOfType = {1, 0, 3, 1, 2, 0, 4};
  if (header.size() != kHeaderBytes) return 0;
  const std::size_t width = big_endian(header);
  const std::size_t height = big_endian(header.subspan(4));
  const auto [depth, type, interlaced] = std::array{header[8], header[9], header[12]};
  if (type >= kChannelsOfType.size() || interlaced != 0 || std::max(width, height) > kLargest)
    return 0;
  const std::size_t bytes = height * (1 + (width * depth * kChannelsOfType[type] + 7) / 8);
  return bytes <= kLargest ? bytes : 0;
}

void append_stored_chunk(Bytes& png, ByteView rows) {
  const std::size_t blocks = (rows.size() + kLongestStoredBlock - 1) / kLongestStoredBlock;
  const std::size_t length = 2 + 5 * blocks + rows.size() + 4;
  png.reserve(png.size() + length + 2 * kChunkFrameBytes);
  for (const int shift : {24, 16, 8, 0}) append_le(png, length >> shift, 1);
  append(png, "IDAT\x78\x01");
  while (!rows.empty()) {
    const std::size_t count = std::min(rows.size(), kLongestStoredBlock);
    png.push_back(count == rows.size() ? 1 : 0);
    append_le(png, count | ~count << 16, 4);
    append(png, rows.first(count));
    rows = rows.subspan(count);
  }
  // The places of the two checksums.
  png.resize(png.size() + 8);
}

}  // namespace

std::optional<Bytes> inflate_png(ByteView file) {
  std::size_t size = 0;
  Bytes compressed;
  std::size_t data_begin = 0;
  std::size_t data_end = 0;
  for (std::size_t at = kSignatureBytes;;) {
    if (at + kChunkFrameBytes > file.size()) return std::nullopt;
    const std::size_t length = big_endian(file.subspan(at));
    if (length > file.size() - at - kChunkFrameBytes) return std::nullopt;
    const ByteView named = file.subspan(at + 4, 4 + length);
    const std::size_t next = at + kChunkFrameBytes + length;
    if (libdeflate_crc32(0, named.data(), named.size()) != big_endian(file.subspan(next - 4)))
      return std::nullopt;
    const std::string_view name = as_text(named.first(4));
    if (name == "IEND") break;
    if (name == "IHDR") size = filtered_bytes(named.subspan(4));
    if (name == "IDAT") {
      if (data_begin == 0) data_begin = data_end = at;
      if (std::exchange(data_end, next) != at) return std::nullopt;
      append(compressed, named.subspan(4));
    }
    at = next;
  }
  if (size == 0 || compressed.empty()) return std::nullopt;

  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  const auto rows = std::make_unique_for_overwrite<std::uint8_t[]>(size);
  if (!inflater || libdeflate_zlib_decompress(inflater.get(), compressed.data(), compressed.size(),
                                              rows.get(), size, nullptr) != LIBDEFLATE_SUCCESS)
    return std::nullopt;
  Bytes png = to_bytes(file.first(data_begin));
  append_stored_chunk(png, {rows.get(), size});
  append(png, file.subspan(data_end));
  return png;
}

}  // namespace edipc
