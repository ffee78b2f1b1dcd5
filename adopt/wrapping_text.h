// Finds the fields in the commands before and after a file's blocks.
#pragma once

#include "backends/images/file_text.h"

namespace edipc::adopt {

struct WrappingText {
  std::string pattern{};
  /// The numbers where a field should be, but that match none.
  std::vector<std::string> unexplained{};
  /// Set if only so much of the title stands in it.
  std::optional<std::size_t> title_bytes{};
};

/// The fields are the numbers of `#TP` and the end value of `#BR`. Other numbers are constants,
/// whatever they equal.
WrappingText read_commands(ByteView text, const FileFields& fields, std::size_t data_start);
/// The same, and the title.
WrappingText read_preamble(ByteView text, const FileFields& fields, std::size_t data_start);

}  // namespace edipc::adopt
