#include "support/checksum.h"

#include <sha2.h>

#include <array>

#include "support/text.h"

namespace edipc {
namespace {

constexpr unsigned kPolynomial = 0x1021;
constexpr std::size_t kSlice = 16;

// Table n gives the CRC of a byte followed by n zeros, so sixteen bytes take one step.
constexpr auto kTables = [] {
  std::array<std::array<std::uint16_t, 256>, kSlice> tables{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    unsigned crc = byte << 8;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? kPolynomial : 0);
      table[byte] = static_cast<std::uint16_t>(crc);
    }
  }
  return tables;
}();

}  // namespace

std::uint16_t crc16(ByteView bytes, std::uint16_t crc) {
  for (; bytes.size() >= kSlice; bytes = bytes.subspan(kSlice)) {
    // Only the first two bytes wait for the step before.
    std::uint16_t rest = 0;
#pragma GCC unroll 16
    for (std::size_t i = 2; i < kSlice; ++i) rest ^= kTables[kSlice - 1 - i][bytes[i]];
    const std::uint16_t high = kTables[kSlice - 1][bytes[0] ^ (crc >> 8U)];
    const std::uint16_t low = kTables[kSlice - 2][bytes[1] ^ (crc & 0xFFU)];
    crc = rest ^ high ^ low;
  }
  for (const std::uint8_t byte : bytes) {
    crc = static_cast<std::uint16_t>((crc << 8U) ^ kTables[0][byte ^ (crc >> 8U)]);
  }
  return crc;
}

std::string sha256(ByteView bytes) {
  SHA2_CTX state;
  std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
  SHA256Init(&state);
  SHA256Update(&state, bytes.data(), bytes.size());
  SHA256Final(digest.data(), &state);
  return to_lower(to_hex(digest, ""));
}

}  // namespace edipc
