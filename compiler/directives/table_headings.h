// What the headings of a string table say about their columns.
#pragma once

#include <string>
#include <string_view>

namespace edipc {

/// Such as "id", over the first column.
bool is_key_heading(std::string_view heading);

/// Whether it starts with a word such as "Comment", and so is for people and not for the display.
bool is_comment_heading(std::string_view heading);
/// Whether it has such a word anywhere, or one such as "length" or "status".
bool is_remarks_heading(std::string_view heading);

/// Whether it could hardly be a text of the display: "de", "Russian" or "Serbian (sr)".
bool is_language_heading(std::string_view heading);

struct LanguageHeading {
  /// Without the tag in brackets, and without the word "Page". It may be a number or a constant.
  std::string_view name{};
  /// Such as "sr-Latn": from the brackets, else from the name; empty if neither tells it.
  std::string tag{};
};

LanguageHeading read_language_heading(std::string_view heading);

/// Whether it has the form of a language's tag, such as "de" or "zh-Hant".
bool is_language_tag(std::string_view text);

}  // namespace edipc
