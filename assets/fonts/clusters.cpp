#include "assets/fonts/clusters.h"

#include <fribidi.h>
#include <utf8proc.h>

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "support/range.h"

namespace edipc {
namespace {

constexpr char32_t kLam = 0x644;
constexpr std::u32string_view kAlefs = U"\u0622\u0623\u0625\u0627\u0671";
constexpr int kViramaClass = 9;

const utf8proc_property_t& properties_of(char32_t character) {
  return *utf8proc_get_property(static_cast<utf8proc_int32_t>(character));
}

/// What the bidirectional algorithm says of each character.
struct Directions {
  explicit Directions(std::u32string_view line)
      : levels(line.size()), joining(line.size()), visual_order(line.size()) {
    const std::vector<FriBidiChar> text(line.begin(), line.end());
    const auto length = static_cast<FriBidiStrIndex>(text.size());
    std::vector<FriBidiCharType> types(text.size());
    std::vector<FriBidiBracketType> brackets(text.size());
    fribidi_get_bidi_types(text.data(), length, types.data());
    fribidi_get_bracket_types(text.data(), length, types.data(), brackets.data());
    FriBidiParType base = FRIBIDI_PAR_ON;
    if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &base,
                                            levels.data()) == 0)
      throw std::bad_alloc();
    fribidi_get_joining_types(text.data(), length, joining.data());
    fribidi_join_arabic(types.data(), length, levels.data(), joining.data());
    std::iota(visual_order.begin(), visual_order.end(), 0);
    if (fribidi_reorder_line(0, types.data(), length, 0, base, levels.data(), nullptr,
                             visual_order.data()) == 0)
      throw std::bad_alloc();
  }

  [[nodiscard]] bool joins_preceding(std::size_t i) const {
    return (joining[i] & FRIBIDI_JOINS_PRECEDING_MASK(levels[i])) != 0;
  }
  [[nodiscard]] bool joins_following(std::size_t i) const {
    return (joining[i] & FRIBIDI_JOINS_FOLLOWING_MASK(levels[i])) != 0;
  }

  std::vector<FriBidiLevel> levels;
  std::vector<FriBidiArabicProp> joining;
  std::vector<FriBidiStrIndex> visual_order;
};

/// The end of the cluster that starts at `first`, and its last letter.
std::pair<std::size_t, std::size_t> cluster_from(std::u32string_view line, std::size_t first) {
  std::size_t letter = first;
  std::size_t end = first + 1;
  for (utf8proc_int32_t state = 0; end < line.size(); ++end) {
    if (!utf8proc_grapheme_break_stateful(static_cast<utf8proc_int32_t>(line[end - 1]),
                                          static_cast<utf8proc_int32_t>(line[end]), &state))
      continue;
    const bool conjunct = properties_of(line[end - 1]).combining_class == kViramaClass &&
                          properties_of(line[end]).category == UTF8PROC_CATEGORY_LO;
    const bool lam_alef = line[letter] == kLam &&
                          kAlefs.find(line[end]) != std::u32string_view::npos &&
                          !is_invisible(line[end - 1]);
    if (!conjunct && !lam_alef) break;
    letter = end;
  }
  return {end, letter};
}

bool is_among(char32_t character, std::initializer_list<Range> blocks) {
  return std::ranges::any_of(
      blocks, [&](const Range& block) { return block.contains(static_cast<int>(character)); });
}

/// The same number for the letters of one script, if its letters shape each other; else 0.
char32_t word_script_of(char32_t character) {
  constexpr char32_t kRightToLeft = 1;
  constexpr char32_t kBlockSize = 128;
  if (character < 0x590) return 0;
  const int category = properties_of(character).category;
  if (category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_ME) return 0;
  if (is_right_to_left(character)) return kRightToLeft;
  if (is_among(character, {{0x1000, 0x109F}})) return 0x1000 / kBlockSize;
  if (is_among(character, {{0xF00, 0xFFF}})) return 0xF00 / kBlockSize;
  const bool is_thai_or_lao = is_among(character, {{0xE00, 0xEFF}});
  return is_thai_or_lao || is_syllabic(character) ? character / kBlockSize : 0;
}

/// A cluster or a word, by where it lies in the line.
struct Stretch {
  std::size_t first;
  std::size_t last_letter;
  std::size_t end;
};

class WordCutter {
 public:
  WordCutter(std::u32string_view line, std::string_view looks)
      : line_(line), looks_(looks), directions_(line) {}

  [[nodiscard]] std::vector<Word> cut() const {
    std::vector<Word> by_start(line_.size());
    for (std::size_t first = 0; first < line_.size();) {
      Word& word = by_start[first];
      first = read_word(first, word);
    }
    std::vector<Word> words;
    for (const FriBidiStrIndex index : directions_.visual_order) {
      if (!by_start[index].parts.empty()) words.push_back(std::move(by_start[index]));
    }
    return words;
  }

 private:
  /// Gives its end.
  std::size_t read_word(std::size_t first, Word& word) const {
    word.start = first;
    Stretch whole{first, first, first};
    do {
      const auto [end, letter] = cluster_from(line_, whole.end);
      Cluster part = part_at({whole.end, letter, end});
      if (!part.empty()) word.parts.push_back(std::move(part));
      whole = {first, letter, end};
    } while (goes_on(whole));
    if (word_script_of(line_[first]) == 0) return whole.end;
    if (directions_.levels[first] % 2 == 1) std::ranges::reverse(word.parts);
    // In a syllabic script even a joiner at the end chooses a form.
    word.whole = is_syllabic(line_[first]) ? Cluster(line_.substr(first, whole.end - first))
                                           : part_at(whole);
    if (word.parts.size() == 1 && word.parts[0] == word.whole) word.whole.clear();
    return whole.end;
  }

  [[nodiscard]] bool goes_on(const Stretch& word) const {
    const char32_t script = word_script_of(line_[word.first]);
    if (script == 0 || word.end == line_.size()) return false;
    return word_script_of(line_[word.end]) == script &&
           directions_.levels[word.end] == directions_.levels[word.first] &&
           (looks_.empty() || looks_[word.end] == looks_[word.first]);
  }

  [[nodiscard]] Cluster part_at(const Stretch& stretch) const {
    Cluster cluster(line_.substr(stretch.first, stretch.end - stretch.first));
    while (!cluster.empty() && is_invisible(cluster.back())) cluster.pop_back();
    cluster.erase(cluster.begin(), std::ranges::find_if_not(cluster, is_invisible));
    if (cluster.empty()) return cluster;
    FriBidiChar mirrored = 0;
    const bool is_reversed = directions_.levels[stretch.first] % 2 == 1;
    if (is_reversed && fribidi_get_mirror_char(cluster[0], &mirrored) != 0) cluster[0] = mirrored;
    if (!is_right_to_left(cluster[0])) return cluster;
    if (directions_.joins_preceding(stretch.first)) cluster.insert(0, 1, kJoiner);
    if (directions_.joins_following(stretch.last_letter)) cluster += kJoiner;
    return cluster;
  }

  std::u32string_view line_;
  std::string_view looks_;
  Directions directions_;
};

/// The line's characters from left to right, without the first, which only sets its direction.
std::u32string reordered(char32_t direction, std::u32string_view line) {
  std::u32string from_left;
  const std::u32string marked = direction + std::u32string(line);
  const Directions directions(marked);
  for (const FriBidiStrIndex index : directions.visual_order) {
    FriBidiChar character = marked[index];
    if (directions.levels[index] % 2 == 1) fribidi_get_mirror_char(marked[index], &character);
    if (index > 0) from_left += static_cast<char32_t>(character);
  }
  return from_left;
}

}  // namespace

bool is_right_to_left(char32_t character) {
  const FriBidiCharType type = fribidi_get_bidi_type(character);
  return type == FRIBIDI_TYPE_RTL || type == FRIBIDI_TYPE_AL;
}

bool is_mark(char32_t character) {
  return properties_of(character).category == UTF8PROC_CATEGORY_MN && !is_invisible(character);
}

bool is_invisible(char32_t character) { return properties_of(character).ignorable != 0; }

bool starts_right_to_left(std::u32string_view line) {
  for (const char32_t c : line) {
    if (is_right_to_left(c)) return true;
    if (fribidi_get_bidi_type(c) == FRIBIDI_TYPE_LTR) return false;
  }
  return false;
}

bool is_syllabic(char32_t character) {
  return is_among(character, {{0x900, 0xDFF},
                              {0xF00, 0x109F},
                              {0x1700, 0x1C4F},
                              {0xA800, 0xAAFF},
                              {0xABC0, 0xABFF},
                              {0x11000, 0x11FFF}});
}

std::vector<Word> visual_words(std::u32string_view line, std::string_view looks) {
  // Below the combining marks, each visible character stands alone and in its place.
  const auto is_simple = [](char32_t c) { return c >= ' ' && c < 0x300 && !is_invisible(c); };
  if (!std::ranges::all_of(line, is_simple)) return WordCutter(line, looks).cut();
  std::vector<Word> words(line.size());
  for (std::size_t i = 0; i < line.size(); ++i) words[i] = {.parts = {{line[i]}}, .start = i};
  return words;
}

std::vector<Cluster> visual_clusters(std::u32string_view line) {
  std::vector<Cluster> clusters;
  for (const Word& word : visual_words(line))
    clusters.insert(clusters.end(), word.parts.begin(), word.parts.end());
  return clusters;
}

std::u32string letters_from_left(const Cluster& cluster) {
  std::u32string letters = cluster;
  std::erase_if(letters, is_invisible);
  if (starts_right_to_left(letters)) std::ranges::reverse(letters);
  return letters;
}

std::u32string read_from_right(std::u32string_view from_left) {
  if (std::ranges::none_of(from_left, is_right_to_left)) return std::u32string(from_left);
  return reordered(kRightToLeftMark, from_left);
}

// Reordering is nearly its own inverse, once the line's direction is known.
std::u32string in_reading_order(std::u32string_view from_left) {
  if (std::ranges::none_of(from_left, is_right_to_left)) return std::u32string(from_left);
  std::u32string line = reordered(kRightToLeftMark, from_left);
  if (starts_right_to_left(line)) return line;
  return reordered(kLeftToRightMark, from_left);
}

std::u32string_view letters_of(const Cluster& cluster) {
  std::u32string_view letters = cluster;
  if (letters.starts_with(kJoiner)) letters.remove_prefix(1);
  if (letters.ends_with(kJoiner)) letters.remove_suffix(1);
  return letters;
}

}  // namespace edipc
