// Byte strings, and numbers in them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace edipc {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline constexpr std::uint8_t kEscape = 0x1B;

inline ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}
inline std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline Bytes to_bytes(ByteView bytes) { return {bytes.begin(), bytes.end()}; }
inline Bytes to_bytes(std::string_view text) { return {text.begin(), text.end()}; }

void append(Bytes& out, ByteView bytes);
void append(Bytes& out, std::string_view text);

/// Appends the low `width` bytes of `value`, low byte first, as all of the vendor's formats do.
template <typename Integer>
void append_le(Bytes& out, Integer value, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    out.push_back(static_cast<std::uint8_t>(static_cast<std::uint64_t>(value) >> (8 * i)));
  }
}

/// Overwrites `width` bytes at `offset`, low byte first.
template <typename Integer>
void store_le(Bytes& out, std::size_t offset, Integer value, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    out.at(offset + i) = static_cast<std::uint8_t>(static_cast<std::uint64_t>(value) >> (8 * i));
  }
}

/// Upper-case hex digits, two a byte, with `separator` between bytes.
std::string to_hex(ByteView bytes, std::string_view separator = " ");

/// Reads fields in order. Reading past the end throws a TruncatedError that names the offset.
class ByteReader {
 public:
  explicit ByteReader(ByteView bytes, std::size_t offset = 0) : bytes_(bytes) { seek(offset); }

  std::uint8_t u8() { return take(1)[0]; }
  std::uint16_t u16() { return static_cast<std::uint16_t>(le(2)); }
  std::uint32_t u24() { return le(3); }
  std::uint32_t u32() { return le(4); }
  /// An unsigned number of 1 to 4 bytes, low byte first.
  std::uint32_t le(std::size_t width);
  /// The same with the high byte first.
  std::uint32_t be(std::size_t width) { return __builtin_bswap32(le(width)) >> (32 - 8 * width); }

  ByteView take(std::size_t count) {
    if (count > remaining()) throw_truncated(offset_, count);
    offset_ += count;
    return bytes_.subspan(offset_ - count, count);
  }
  void seek(std::size_t offset);

  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] std::size_t remaining() const { return bytes_.size() - offset_; }

 private:
  [[noreturn]] void throw_truncated(std::size_t offset, std::size_t count) const;

  ByteView bytes_;
  std::size_t offset_ = 0;
};

}  // namespace edipc
