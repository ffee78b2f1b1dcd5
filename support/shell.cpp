#include "support/shell.h"

#include <algorithm>

#include "support/os/path.h"
#include "support/unicode.h"

namespace edipc {
namespace {

bool is_plain_in_shells(char c) {
  const bool letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
  const bool digit = c >= '0' && c <= '9';
  const bool beyond_ascii = static_cast<unsigned char>(c) >= 0x80;
  const std::string_view marks = kOnWindows ? "_-./:=+\\" : "_-./:=+";
  return letter || digit || beyond_ascii || marks.find(c) != std::string_view::npos;
}

bool is_escaped_at(std::string_view line, std::size_t quote) {
  std::size_t backslashes = 0;
  while (backslashes < quote && line[quote - backslashes - 1] == '\\') ++backslashes;
  return backslashes % 2 == 1;
}

/// `quoted` is what stands between the quotes, perhaps behind a flag as in `--include=C:\art\`.
bool is_surely_a_folder(std::string_view quoted) {
  if (quoted.starts_with("--")) {
    quoted.remove_prefix(quoted.find('=') + 1);
  } else if (quoted.starts_with("-I") || quoted.starts_with("-o")) {
    quoted.remove_prefix(2);
  }
  const bool has_drive = quoted.size() >= 3 && quoted.substr(1, 2) == ":\\";
  return has_drive || quoted.starts_with('\\') || quoted.starts_with(".\\") ||
         quoted.starts_with("..\\");
}

/// Whether the rest of a line, which starts inside quotes, would end inside quotes too.
bool stays_open(std::string_view rest) {
  bool open = true;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] == '"' && !is_escaped_at(rest, i)) open = !open;
  }
  return open;
}

}  // namespace

std::string shell_word(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, is_plain_in_shells)) return std::string(text);
  if (kOnWindows) return '"' + std::string(text) + '"';
  std::string word = "'";
  for (const char c : text) {
    if (c == '\'') word += "'\\'";
    word += c;
  }
  return word + '\'';
}

std::string close_quoted_folders(std::string_view command_line) {
  std::string mended;
  bool in_quotes = false;
  bool is_text = false;
  std::size_t quoted_from = 0;
  for (std::size_t i = 0; i < command_line.size(); ++i) {
    const bool is_quote = command_line[i] == '"';
    if (is_quote && !is_escaped_at(command_line, i)) {
      in_quotes = !in_quotes;
      is_text = false;
      quoted_from = i + 1;
    } else if (is_quote && in_quotes && !is_text) {
      const std::string_view quoted = command_line.substr(quoted_from, i - quoted_from);
      const std::string_view rest = command_line.substr(i + 1);
      const bool ends_word = rest.empty() || rest[0] == ' ' || rest[0] == '\t';
      // So starts a line of KMC, and the name of a text.
      const bool is_kmc = quoted.starts_with('#') || quoted.starts_with('!');
      if (ends_word && !is_kmc && (is_surely_a_folder(quoted) || stays_open(rest))) {
        mended += '\\';
        in_quotes = false;
      } else {
        // No file's name holds a quote, so the later ones of this word end no folder either.
        is_text = true;
      }
    }
    mended += command_line[i];
  }
  return mended;
}

bool matches_wildcards(std::string_view pattern, std::string_view name) {
  if (name.starts_with('.') && !pattern.starts_with('.')) return false;
  if (pattern.ends_with(".*") && name.find('.') == std::string_view::npos) pattern.remove_suffix(2);
  const std::u32string wanted = to_utf32(fold_case(pattern));
  const std::u32string letters = to_utf32(fold_case(name));

  // On a mismatch, the last star takes one more letter and the rest is tried again.
  std::size_t star = std::u32string::npos;
  std::size_t star_end = 0;
  std::size_t at = 0;
  for (std::size_t letter = 0; letter < letters.size();) {
    if (at < wanted.size() && wanted[at] == '*') {
      star = at++;
      star_end = letter;
    } else if (at < wanted.size() && (wanted[at] == '?' || wanted[at] == letters[letter])) {
      ++at;
      ++letter;
    } else if (star != std::u32string::npos) {
      at = star + 1;
      letter = ++star_end;
    } else {
      return false;
    }
  }
  return wanted.find_first_not_of('*', at) == std::u32string::npos;
}

}  // namespace edipc
