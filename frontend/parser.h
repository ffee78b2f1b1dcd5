// Parses one line of KMC.
//
// Each line is parsed by itself, to a *statement*: a command, a directive or an assignment, with
// its arguments as trees of *expressions*. grammar.h holds the rules, actions.h ties them to the
// TreeBuilder, and that builds the trees. Nothing here knows what a name stands for. The few
// questions that the text cannot answer go to a *vocabulary*, which the compiler supplies.
#pragma once

#include <functional>
#include <string>

#include "frontend/syntax.h"

namespace edipc {

/// What the grammar cannot know by itself.
struct Vocabulary {
  /// Whether these two characters, in any case, are a command. Nothing need follow a command's
  /// letters, so only the device can tell `#X5` from `#XY`.
  std::function<bool(std::string_view)> is_command;
  std::function<bool(std::string_view)> is_function;
  /// Whether the name is that of a function whose result is no text.
  std::function<bool(std::string_view)> gives_number{};
};

/// A letter, a digit or `_`.
bool is_name_part(char c);
/// The letters, digits and _ that the text starts with.
std::string_view leading_name(std::string_view text);
/// The word that a line starts with, in lower case, unless it is assigned to.
std::string first_keyword(std::string_view line);

/// Parses one line of UTF-8 that has no line end. Throws SourceError.
Statement parse_line(std::string_view line, const Vocabulary& vocabulary);

}  // namespace edipc
