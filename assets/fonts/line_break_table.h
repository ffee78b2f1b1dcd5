// Unicode's rules for breaking lines, as line_break_generator.cpp takes them from libunibreak.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace edipc {

/// From `first` up to the next range, characters have the class that a letter names, from A on.
struct BreakRange {
  char32_t first;
  char kind;
};

/// Two classes that no pair names: the blank, and what clings to the character before it.
inline constexpr char kBlankKind = ' ';
inline constexpr char kMarkKind = '+';

/// Whether a line may end between two characters.
enum class BreakRule : char { kNever = 'n', kAfterBlanks = 'b', kAlways = 'a' };

struct BreakTable {
  std::span<const BreakRange> ranges;
  /// The rules by the classes of the first character and of the second.
  std::span<const std::string_view> pairs;
  /// That of a letter, which a mark counts as where it has nothing to cling to.
  char letter_kind;
};

const BreakTable& line_break_table();

}  // namespace edipc
