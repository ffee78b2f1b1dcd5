// Small operations on text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/range.h"

namespace edipc {

/// Case changes touch ASCII letters only, whatever the locale.
std::string to_lower(std::string_view text);
std::string to_upper(std::string_view text);
bool equals_ignoring_case(std::string_view a, std::string_view b);

/// Drops blanks of any kind, no-break spaces too, from both ends.
std::string_view trim(std::string_view text);

/// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// "a, b and c", with `last_word` in place of "and".
std::string join_words(const std::vector<std::string>& words, std::string_view last_word = "and");

/// "1,234,567".
std::string with_thousands(std::size_t number);

/// A whole decimal number with an optional minus, and nothing else.
std::optional<int> parse_int(std::string_view text);

/// Also takes hex after `$`, `0x` or `U+`.
std::optional<int> parse_number(std::string_view text);

/// The value of the flag with these `names`, as in "-b,--baud". Throws UsageError.
int read_number(const std::string& names, std::string_view text, Range range);

/// Insertions, deletions, changes and swaps of neighbours between two words, case aside.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The candidate that `word` most likely misspells, if any is close.
std::optional<std::string> nearest(std::string_view word,
                                   const std::vector<std::string>& candidates);

/// "did you mean 'x'?", or nothing.
std::string suggest(std::string_view word, const std::vector<std::string>& candidates);

/// Makes text from a file or a display safe for a terminal: control characters and bytes that
/// are not UTF-8 become `\xNN`.
std::string printable(std::string_view text);

}  // namespace edipc
