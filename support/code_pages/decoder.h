// Text to UTF-8 without the system's help.
#pragma once

#include <functional>

#include "support/bytes.h"
#include "support/code_pages/tables.h"

namespace edipc {

/// Converts up to the first byte that the encoding lacks; false if there was one.
using Decoder = std::function<bool(ByteView bytes, std::string& text)>;

/// For UTF-8, UTF-16, UTF-32 or one of the tables, in any letter case; else empty.
Decoder decoder_for(std::string_view name, std::span<const CodePageTable> tables);

}  // namespace edipc
