// Parses one line of KMC.
#pragma once

#include <functional>

#include "frontend/syntax.h"

namespace edipc {

/// What the grammar cannot know by itself.
struct Vocabulary {
  /// Whether these two characters, in any case, are a command. Nothing need follow a command's
  /// letters, so only the device can tell `#X5` from `#XY`.
  std::function<bool(std::string_view)> is_command;
  std::function<bool(std::string_view)> is_function;
};

/// A letter, a digit or `_`.
bool is_name_part(char c);
/// The letters, digits and _ that the text starts with.
std::string_view leading_name(std::string_view text);

/// Parses one line of UTF-8 that has no line end. Throws SourceError.
Statement parse_line(std::string_view line, const Vocabulary& vocabulary);

}  // namespace edipc
