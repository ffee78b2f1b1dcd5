// The commands round an upload file's blocks, as patterns.
//
// A pattern is printable ASCII. Two hex digits in braces are that byte, and a name in braces is a
// field: {title}, {raw title}, {size}, {system}, {crc}, {checksum}, {whole blocks}, {blocks} or
// {step}.
#pragma once

#include <optional>
#include <string>

#include "support/bytes.h"

namespace edipc {

struct FileFields {
  Bytes title{};
  std::size_t size = 0;
  std::size_t system_bytes = 0;
  /// The CRC of every byte of the image, and the checksum that the image keeps of itself.
  std::uint16_t crc = 0;
  std::uint16_t checksum = 0;
  /// The size over the block size, rounded down, and the number of blocks.
  std::size_t whole_blocks = 0;
  std::size_t blocks = 0;
  /// The progress counter, which is written as one byte.
  std::uint8_t step = 0;
};

/// Throws InputError if the pattern is none.
Bytes fill_pattern(std::string_view pattern, const FileFields& fields);

/// The pattern that gives just these bytes.
std::string literal_pattern(ByteView bytes);

/// The fields for which the pattern gives `bytes`, if there are any.
std::optional<FileFields> match_pattern(std::string_view pattern, ByteView bytes);

}  // namespace edipc
