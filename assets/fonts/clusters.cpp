#include "assets/fonts/clusters.h"

#include <fribidi.h>
#include <utf8proc.h>

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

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

}  // namespace

bool is_right_to_left(char32_t character) {
  const FriBidiCharType type = fribidi_get_bidi_type(character);
  return type == FRIBIDI_TYPE_RTL || type == FRIBIDI_TYPE_AL;
}

bool is_mark(char32_t character) {
  return properties_of(character).category == UTF8PROC_CATEGORY_MN && !is_invisible(character);
}

bool is_invisible(char32_t character) { return properties_of(character).ignorable != 0; }

std::vector<Cluster> visual_clusters(std::u32string_view line) {
  std::vector<Cluster> clusters;
  if (line.empty()) return clusters;
  const Directions directions(line);
  std::vector<Cluster> by_start(line.size());
  for (std::size_t first = 0; first < line.size();) {
    const auto [end, letter] = cluster_from(line, first);
    Cluster cluster(line.substr(first, end - first));
    while (!cluster.empty() && is_invisible(cluster.back())) cluster.pop_back();
    cluster.erase(cluster.begin(), std::ranges::find_if_not(cluster, is_invisible));
    if (!cluster.empty()) {
      FriBidiChar mirrored = 0;
      if (directions.levels[first] % 2 == 1 && fribidi_get_mirror_char(cluster[0], &mirrored) != 0)
        cluster[0] = mirrored;
      if (is_right_to_left(cluster[0])) {
        if (directions.joins_preceding(first)) cluster.insert(0, 1, kJoiner);
        if (directions.joins_following(letter)) cluster += kJoiner;
      }
    }
    by_start[std::exchange(first, end)] = std::move(cluster);
  }
  for (const FriBidiStrIndex index : directions.visual_order) {
    if (!by_start[index].empty()) clusters.push_back(std::move(by_start[index]));
  }
  return clusters;
}

std::u32string_view letters_of(const Cluster& cluster) {
  std::u32string_view letters = cluster;
  if (letters.starts_with(kJoiner)) letters.remove_prefix(1);
  if (letters.ends_with(kJoiner)) letters.remove_suffix(1);
  return letters;
}

}  // namespace edipc
