#include "support/bytes.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {

void append(Bytes& out, ByteView bytes) { out.insert(out.end(), bytes.begin(), bytes.end()); }

void append(Bytes& out, std::string_view text) { append(out, as_bytes(text)); }

std::string to_hex(ByteView bytes, std::string_view separator) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (const std::uint8_t byte : bytes) {
    if (!text.empty()) text += separator;
    text += kDigits[byte >> 4];
    text += kDigits[byte & 15];
  }
  return text;
}

std::uint32_t ByteReader::le(std::size_t width) {
  const ByteView field = take(width);
  std::uint32_t value = 0;
  for (std::size_t i = 0; i < width; ++i) value |= std::uint32_t{field[i]} << (8 * i);
  return value;
}

void ByteReader::seek(std::size_t offset) {
  if (offset > bytes_.size()) throw_truncated(offset, 1);
  offset_ = offset;
}

void ByteReader::throw_truncated(std::size_t offset, std::size_t count) const {
  throw TruncatedError(
      fmt::format("the data is cut short: it ends at offset {}, but {} more {} needed at offset {}",
                  bytes_.size(), count, count == 1 ? "byte is" : "bytes are", offset));
}

}  // namespace edipc
