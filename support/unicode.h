// UTF-8, and the properties of characters.
#pragma once

#include <string>
#include <string_view>

namespace edipc {

inline constexpr char32_t kInvalidCharacter = 0xFFFFFFFF;
/// What a program puts for a byte that it could not decode.
inline constexpr char32_t kReplacementCharacter = 0xFFFD;

bool is_ascii(std::string_view text);

/// Decodes the UTF-8 character at `at` and steps past it. A bad byte gives kInvalidCharacter.
char32_t next_character(std::string_view text, std::size_t& at);

/// Bad bytes become U+FFFD.
std::u32string to_utf32(std::string_view text);
std::string to_utf8(char32_t character);
std::string to_utf8(std::u32string_view text);

/// Joins letters with their decomposed accents (NFC). Text that is not UTF-8 stays as it is.
std::string compose_accents(std::string_view text);

/// A key under which names that differ only in letter case or accent composition are equal.
std::string fold_case(std::string_view text);

/// White space of any kind, no-break and zero-width spaces too.
bool is_blank(char32_t character);
bool is_control(char32_t character);

/// "'ж' (U+0436)", for messages.
std::string describe_character(char32_t character);

}  // namespace edipc
