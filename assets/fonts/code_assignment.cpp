#include "assets/fonts/code_assignment.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "support/encoding.h"
#include "support/error.h"
#include "support/range.h"

namespace edipc {
namespace {

class CodeGiver {
 public:
  CodeGiver(std::span<const CodeWish> wishes, const std::set<int>& reserved)
      : wishes_(wishes), assignable_(assignable_codes(reserved)) {
    result_.codes.resize(wishes.size());
  }

  CodeAssignment give_all() {
    const std::vector<std::size_t> order = widest_first();
    for (const std::size_t wish : order) {
      if (wishes_[wish].own != 0) take(wish, wishes_[wish].own);
    }
    for (const std::size_t wish : order) offer(wish, wishes_[wish].earlier);
    for (const std::size_t wish : order) {
      if (wishes_[wish].preferred > 127) offer(wish, wishes_[wish].preferred);
    }
    for (const std::size_t wish : order) {
      if (result_.codes[wish] == 0) give_any(wish);
    }
    return std::move(result_);
  }

 private:
  /// Those that many pages and fonts hold have the fewest codes to choose from.
  [[nodiscard]] std::vector<std::size_t> widest_first() const {
    std::vector<std::pair<std::size_t, std::size_t>> spread;
    spread.reserve(wishes_.size());
    for (const CodeWish& wish : wishes_)
      spread.emplace_back(wish.pages.count(), wish.fonts.count());
    std::vector<std::size_t> order(wishes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return spread[i]; });
    return order;
  }

  [[nodiscard]] bool is_free_on_pages(std::size_t wish, int code) const {
    return (pages_[code] & wishes_[wish].pages).none();
  }

  void offer(std::size_t wish, int code) {
    if (result_.codes[wish] != 0 || std::ranges::count(assignable_, code) == 0) return;
    if (is_free_on_pages(wish, code)) take(wish, code);
  }

  void give_any(std::size_t wish) {
    for (const int code : assignable_) {
      if (is_free_on_pages(wish, code)) return take(wish, code);
    }
    result_.is_ambiguous = true;
    for (const int code : assignable_) {
      if ((fonts_[code] & wishes_[wish].fonts).none()) return take(wish, code);
    }
    result_.is_complete = false;
  }

  void take(std::size_t wish, int code) {
    result_.codes[wish] = code;
    pages_[code] |= wishes_[wish].pages;
    fonts_[code] |= wishes_[wish].fonts;
  }

  std::span<const CodeWish> wishes_;
  std::vector<int> assignable_;
  /// Where each code is in use.
  std::array<PageSet, 256> pages_{};
  std::vector<FontSet> fonts_ = std::vector<FontSet>(256);
  CodeAssignment result_;
};

}  // namespace

std::vector<int> assignable_codes(const std::set<int>& reserved) {
  // Markup, the terminal's command sign, the blank that #ZJ widens, and a label's alignment.
  constexpr std::string_view kActedOn = "\x1B|\\~@&# LCR";
  // ASCII comes last, and its digits and signs at the very end, since a host may send them.
  constexpr std::array<Range, 5> kOrder = {{{128, 255}, {127, 127}, {14, 42}, {58, 126}, {43, 57}}};
  std::vector<int> codes;
  for (const Range range : kOrder) {
    for (int code = range.min; code <= range.max; ++code) {
      const bool is_acted_on = kActedOn.find(static_cast<char>(code)) != std::string_view::npos;
      if (!is_acted_on && !reserved.contains(code)) codes.push_back(code);
    }
  }
  return codes;
}

CodeAssignment assign_codes(std::span<const CodeWish> wishes, const std::set<int>& reserved) {
  return CodeGiver(wishes, reserved).give_all();
}

int own_code(const Cluster& cluster) {
  return cluster.size() == 1 && cluster[0] < 127 ? static_cast<int>(cluster[0]) : 0;
}

ClusterCodes assign_codes(const std::set<Cluster>& clusters) {
  std::vector<CodeWish> wishes;
  for (const Cluster& cluster : clusters) {
    CodeWish& wish = wishes.emplace_back();
    wish.own = own_code(cluster);
    if (cluster.size() == 1) wish.preferred = to_windows_1252(cluster[0]).value_or(0);
  }
  const CodeAssignment assignment = assign_codes(wishes, {});
  if (!assignment.is_complete) {
    const auto lacking = static_cast<std::size_t>(std::ranges::count(assignment.codes, 0));
    throw InputError(fmt::format("these characters need {} codes, but only {} are to be had",
                                 clusters.size(), clusters.size() - lacking));
  }
  ClusterCodes codes;
  auto code = assignment.codes.begin();
  for (const Cluster& cluster : clusters) codes[cluster] = *code++;
  return codes;
}

}  // namespace edipc
