#include "support/unicode.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "support/bytes.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string map_text(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(as_bytes(text).data(), std::ssize(text), &mapped,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(mapped, std::free);
  if (length <= 0) return std::string(text);
  return std::string(as_text({mapped, static_cast<std::size_t>(length)}));
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text,
                             [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

char32_t next_character(std::string_view text, std::size_t& at) {
  const ByteView rest = as_bytes(text).subspan(at);
  if (rest[0] < 0x80) {
    ++at;
    return rest[0];
  }
  utf8proc_int32_t character = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(rest.data(), std::ssize(rest), &character);
  at += length > 0 ? static_cast<std::size_t>(length) : 1;
  return length > 0 ? static_cast<char32_t>(character) : kInvalidCharacter;
}

std::u32string to_utf32(std::string_view text) {
  std::u32string result;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t character = next_character(text, at);
    result += character == kInvalidCharacter ? U'\uFFFD' : character;
  }
  return result;
}

std::string to_utf8(char32_t character) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
  return std::string(as_text({bytes.data(), static_cast<std::size_t>(length)}));
}

std::string to_utf8(std::u32string_view text) {
  std::string result;
  for (const char32_t character : text) result += to_utf8(character);
  return result;
}

std::string compose_accents(std::string_view text) {
  // Nothing below U+0300, whose lead byte this is, combines.
  constexpr std::uint8_t kFirstCombiningLead = 0xCC;
  const auto may_combine = [](std::uint8_t byte) { return byte >= kFirstCombiningLead; };
  return std::ranges::any_of(as_bytes(text), may_combine) ? map_text(text, 0) : std::string(text);
}

std::string fold_case(std::string_view text) {
  if (is_ascii(text)) return to_lower(text);
  return map_text(text, UTF8PROC_CASEFOLD);
}

bool is_blank(char32_t character) {
  if (character < 0x80) return character == ' ' || (character >= '\t' && character <= '\r');
  if (character == U'\u200B' || character == U'\uFEFF') return true;
  return character != kInvalidCharacter &&
         utf8proc_category(static_cast<utf8proc_int32_t>(character)) == UTF8PROC_CATEGORY_ZS;
}

bool is_control(char32_t character) {
  return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

std::string describe_character(char32_t character) {
  const std::string code = fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
  return is_control(character) ? code : fmt::format("'{}' ({})", to_utf8(character), code);
}

}  // namespace edipc
