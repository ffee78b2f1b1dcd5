// Decodes text however it was saved.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "support/bytes.h"

namespace edipc {

struct DecodedText {
  /// UTF-8 with composed accents and LF line ends; no byte-order mark, no closing Ctrl-Z.
  std::string text;
  /// "UTF-8", "UTF-16LE", "Windows-1252", …
  std::string encoding;
  /// The lines that are valid UTF-8 beyond ASCII, in a file that was read as Windows-1252
  /// because others are not. Text in them may be misread, and the caller should say so.
  std::vector<int> doubtful_lines;
};

/// Decodes a text file however it was saved. UTF-8, UTF-16 and UTF-32 are recognised; anything
/// else is in `code_page` (an iconv name), or else Windows-1252. Throws InputError.
DecodedText decode_text(ByteView bytes, std::string_view code_page = {});

/// Throws UsageError unless `code_page` is one that decode_text knows.
void require_code_page(std::string_view code_page);

/// The character of each byte in a one-byte code page ("CP1251"); 0 where it has none.
std::array<char32_t, 256> code_page_characters(std::string_view code_page);

/// Windows-1252 as Windows has it: the five undefined bytes stand for their own numbers.
char32_t from_windows_1252(std::uint8_t byte);
std::string from_windows_1252(ByteView bytes);
std::optional<std::uint8_t> to_windows_1252(char32_t character);

}  // namespace edipc
