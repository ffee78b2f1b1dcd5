// Reads the files of a zip archive that is in memory.
#pragma once

#include <optional>
#include <string>

#include "support/bytes.h"

namespace edipc {

/// A file's content, or nothing if the archive has none of that name in any letter case. Throws
/// InputError if the archive is damaged, or the content is longer than `most_bytes`.
std::optional<std::string> read_from_zip(ByteView archive, const std::string& name,
                                         std::size_t most_bytes);

}  // namespace edipc
