// Cuts a line of text into what is shaped as one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace edipc {

/// What is shaped and drawn as one: a letter with its marks, a ligature that its script demands, or
/// a whole word. From right to left, it starts or ends with kJoiner where it joins the cluster
/// before or after it in reading order. It depends on no font.
using Cluster = std::u32string;

inline constexpr char32_t kJoiner = 0x200D;
inline constexpr char32_t kLeftToRightMark = 0x200E;
inline constexpr char32_t kRightToLeftMark = 0x200F;

/// The letters that may change each other's shapes. In most scripts that is just one cluster.
struct Word {
  /// As one cluster. Empty if `parts` has nothing to lose by being drawn side by side.
  Cluster whole{};
  /// As the smallest clusters, from left to right.
  std::vector<Cluster> parts{};
  /// The index of its first character in the line.
  std::size_t start = 0;
};

/// From left to right, with brackets mirrored. Characters that only steer the layout are dropped.
/// `looks` may have a value for each character, and a word ends where that changes.
std::vector<Word> visual_words(std::u32string_view line, std::string_view looks = {});

/// The parts of all those words.
std::vector<Cluster> visual_clusters(std::u32string_view line);

/// The cluster without its joiners.
std::u32string_view letters_of(const Cluster& cluster);

/// Its visible characters from left to right. Those of a word are those of its parts.
std::u32string letters_from_left(const Cluster& cluster);

/// A line that is drawn as these characters from left to right.
std::u32string in_reading_order(std::u32string_view from_left);
/// The same in a right-to-left language, whatever the line's first letter is.
std::u32string read_from_right(std::u32string_view from_left);

bool is_right_to_left(char32_t character);
/// Whether the first letter that has a direction runs from right to left.
bool starts_right_to_left(std::u32string_view line);
/// Whether its script, like Devanagari or Khmer, is set by syllables that reach into each other.
bool is_syllabic(char32_t character);
/// One that belongs on the letter before it.
bool is_mark(char32_t character);
/// One that steers the layout and has no glyph.
bool is_invisible(char32_t character);

}  // namespace edipc
