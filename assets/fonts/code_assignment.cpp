#include "assets/fonts/code_assignment.h"

#include <algorithm>
#include <bitset>

#include "support/range.h"

namespace edipc {
namespace {

bool keeps_its_code(const Cluster& cluster) { return cluster.size() == 1 && cluster[0] < 127; }

/// The codes of ASCII come last, so that text which a host sends undeclared is missing and not
/// wrong.
std::vector<int> assignable_codes(const std::set<int>& reserved) {
  // Markup, the terminal's command sign, the blank that #ZJ widens, and a label's alignment.
  constexpr std::string_view kActedOn = "\x1B|\\~@&# LCR";
  std::vector<int> codes;
  for (const Range range : {Range{128, 255}, Range{127, 127}, Range{14, 126}}) {
    for (int code = range.min; code <= range.max; ++code) {
      if (!reserved.contains(code) &&
          kActedOn.find(static_cast<char>(code)) == std::string_view::npos)
        codes.push_back(code);
    }
  }
  return codes;
}

Overflow fullest(const std::map<Cluster, CodeWish>& wishes, const std::set<int>& fonts,
                 const std::vector<int>& assignable) {
  Overflow worst{*fonts.begin(), 0, 0};
  for (const int font : fonts) {
    Overflow own{font, 0, assignable.size()};
    for (const auto& [cluster, wish] : wishes) {
      if (!wish.fonts.contains(font)) continue;
      ++own.needed;
      if (keeps_its_code(cluster) &&
          std::ranges::count(assignable, static_cast<int>(cluster[0])) == 0)
        ++own.available;
    }
    if (own.needed > worst.needed) worst = own;
  }
  return worst;
}

}  // namespace

CodeAssignment assign_codes(const std::map<Cluster, CodeWish>& wishes,
                            const std::set<int>& reserved) {
  const std::vector<int> assignable = assignable_codes(reserved);
  CodeAssignment result;
  std::map<int, std::bitset<256>> taken;
  const auto take = [&](const Cluster& cluster, int code) {
    const std::set<int>& fonts = wishes.at(cluster).fonts;
    if (std::ranges::any_of(fonts, [&](int font) { return taken[font][code]; })) return false;
    for (const int font : fonts) taken[font][code] = true;
    result.codes[cluster] = code;
    return true;
  };
  std::vector<const Cluster*> rest;
  for (const auto& [cluster, wish] : wishes) {
    const int code = keeps_its_code(cluster) ? static_cast<int>(cluster[0]) : wish.preferred;
    const bool may = keeps_its_code(cluster) || (code > 127 && !reserved.contains(code));
    if (!may || !take(cluster, code)) rest.push_back(&cluster);
  }
  // Those that many fonts hold have the fewest codes to choose from.
  std::ranges::stable_sort(rest, std::greater(), [&](const Cluster* cluster) {
    return wishes.at(*cluster).fonts.size();
  });
  for (const Cluster* cluster : rest) {
    if (std::ranges::any_of(assignable, [&](int code) { return take(*cluster, code); })) continue;
    result.overflow = fullest(wishes, wishes.at(*cluster).fonts, assignable);
    break;
  }
  return result;
}

}  // namespace edipc
