// CRC-16 and SHA-256.
#pragma once

#include <cstdint>
#include <string>

#include "support/bytes.h"

namespace edipc {

/// CRC-16/XMODEM. Pass an earlier result as `crc` to continue it.
std::uint16_t crc16(ByteView bytes, std::uint16_t crc = 0);

/// SHA-256 as 64 lower-case hex digits.
std::string sha256(ByteView bytes);

}  // namespace edipc
