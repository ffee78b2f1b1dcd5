#include "support/code_pages/decoder.h"

#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr char32_t kHighSurrogates = 0xD800;
constexpr char32_t kLowSurrogates = 0xDC00;
constexpr char32_t kSurrogatesEnd = 0xE000;

bool is_surrogate(char32_t unit) { return unit >= kHighSurrogates && unit < kSurrogatesEnd; }

/// `next` gives the character at an offset and steps past it, or gives kInvalidCharacter.
template <typename Next>
Decoder decoder_of(Next next) {
  return [next](ByteView bytes, std::string& text) {
    text.clear();
    for (std::size_t at = 0; at < bytes.size();) {
      const char32_t character = next(bytes, at);
      if (character > 0x10FFFF || is_surrogate(character)) return false;
      text += to_utf8(character);
    }
    return true;
  };
}

Decoder wide_decoder(std::size_t width, bool big_endian) {
  const auto next_unit = [=](ByteView bytes, std::size_t& at) {
    if (bytes.size() - at < width) return kInvalidCharacter;
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i)
      unit = unit << 8 | bytes[at + (big_endian ? i : width - 1 - i)];
    at += width;
    return unit;
  };
  return decoder_of([=](ByteView bytes, std::size_t& at) -> char32_t {
    const char32_t first = next_unit(bytes, at);
    if (width != 2 || first < kHighSurrogates || first >= kLowSurrogates) return first;
    const char32_t second = next_unit(bytes, at);
    if (second < kLowSurrogates || second >= kSurrogatesEnd) return kInvalidCharacter;
    return 0x10000 + ((first - kHighSurrogates) << 10) + (second - kLowSurrogates);
  });
}

Decoder table_decoder(const char16_t* entries) {
  return decoder_of([entries](ByteView bytes, std::size_t& at) {
    char32_t entry = CodePageTable::kFirstNode;
    while (is_surrogate(entry) && at < bytes.size())
      entry = entries[(entry - CodePageTable::kFirstNode) * CodePageTable::kNodeSize + bytes[at++]];
    return entry == CodePageTable::kInvalid ? kInvalidCharacter : entry;
  });
}

}  // namespace

Decoder decoder_for(std::string_view name, std::span<const CodePageTable> tables) {
  const std::string upper = to_upper(name);
  std::string plain = upper;
  std::erase(plain, '-');
  if (plain == "UTF8")
    return decoder_of(
        [](ByteView bytes, std::size_t& at) { return next_character(as_text(bytes), at); });
  for (const std::string_view order : {"", "LE", "BE"}) {
    if (plain == "UTF16" + std::string(order)) return wide_decoder(2, order == "BE");
    if (plain == "UTF32" + std::string(order)) return wide_decoder(4, order == "BE");
  }
  for (const CodePageTable& table : tables) {
    if (upper.find(' ') == std::string::npos &&
        table.names.find(' ' + upper + ' ') != std::string_view::npos)
      return table_decoder(table.entries);
  }
  return {};
}

}  // namespace edipc
