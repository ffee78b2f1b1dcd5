#include "assets/pictures/flat_areas.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <unordered_set>
#include <utility>

namespace edipc {
namespace {

constexpr int kShortestRun = 4;
constexpr int kLeastArea = 16;
/// Steps of up to so many levels are a gentle gradient's, or a steep one's.
constexpr int kGentleStep = 3;
constexpr int kSteepStep = 12;
/// A gradient is still close this far away, which a shadow or a soft edge is not.
constexpr int kLookAhead = 12;

int step_between(Rgba x, Rgba y) {
  return x.a != y.a ? 255
                    : std::max({std::abs(x.r - y.r), std::abs(x.g - y.g), std::abs(x.b - y.b)});
}

/// 1 where the shortest run's worth of equal pixels begins.
void mark_run_starts(const Rgba* row, std::span<std::uint8_t> starts) {
  for (std::size_t x = 0; x < starts.size(); ++x) {
    std::uint32_t differences = 0;
    for (int i = 1; i < kShortestRun; ++i) differences |= word_of(row[x]) ^ word_of(row[x + i]);
    starts[x] = differences == 0 ? 1 : 0;
  }
}

/// An area's pixels, and how many of their sides touch a similar colour.
struct Tally {
  std::int64_t pixels = 0;
  std::int64_t steep = 0;
  std::int64_t gentle = 0;
  std::int64_t lasting = 0;

  void add(const Tally& other) {
    *this = {pixels + other.pixels, steep + other.steep, gentle + other.gentle,
             lasting + other.lasting};
  }
  /// Pixels per contact are half a step's width.
  [[nodiscard]] bool is_flat() const {
    return pixels >= kLeastArea && pixels > steep && pixels > 4 * gentle && pixels > 64 * lasting;
  }
};

struct Run {
  Point start;
  int length;
  /// A run of the same area, or itself.
  std::size_t parent;
  Tally tally{};
};

class AreaFinder {
 public:
  explicit AreaFinder(const Picture& picture) : picture_(picture), size_(picture.size) {}

  FlatAreas find() {
    for (int y = 0; y < size_.height; ++y) add_row(y);
    std::vector<std::pair<std::int64_t, Rgba>> by_size;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      if (root_of(i) == i && runs_[i].tally.is_flat())
        by_size.emplace_back(runs_[i].tally.pixels, at(runs_[i].start));
    }
    std::ranges::stable_sort(by_size, std::greater(),
                             [](const auto& entry) { return entry.first; });
    FlatAreas flat;
    std::unordered_set<std::uint32_t> colours;
    for (const auto& [pixels, colour] : by_size) {
      if (colours.insert(word_of(colour)).second && 200 * pixels >= std::ssize(picture_.pixels))
        flat.colours.push_back(colour);
    }
    if (!colours.empty()) flat.mask = mask_of(colours);
    return flat;
  }

 private:
  [[nodiscard]] Rgba at(Point p) const { return picture_.pixels[area({size_.width, p.y}) + p.x]; }

  std::size_t root_of(std::size_t i) {
    while (runs_[i].parent != i) i = runs_[i].parent = runs_[runs_[i].parent].parent;
    return i;
  }

  void touch(Tally& tally, Point from, Point way) const {
    const Point next{from.x + way.x, from.y + way.y};
    if (!Rect::at({}, size_).contains(next) || at(next) == at(from)) return;
    const int step = step_between(at(from), at(next));
    if (step <= kSteepStep) ++tally.steep;
    if (step > kGentleStep) return;
    ++tally.gentle;
    const int far =
        step_between(at(from), at({std::clamp(from.x + kLookAhead * way.x, 0, size_.width - 1),
                                   std::clamp(from.y + kLookAhead * way.y, 0, size_.height - 1)}));
    if (far > 0 && far <= kGentleStep) ++tally.lasting;
  }

  void add_row(int y) {
    std::size_t above = std::exchange(row_start_, runs_.size());
    const Rgba* row = &picture_.pixels[area({size_.width, y})];
    // Marking the starts first spares a photo a branch at each pixel that cannot be foreseen.
    starts_.resize(std::max(size_.width - kShortestRun + 1, 0));
    mark_run_starts(row, starts_);
    for (int end = 0;;) {
      const std::size_t start = as_text(starts_).find('\1', end);
      if (start == std::string_view::npos) break;
      const int x = static_cast<int>(start);
      for (end = x + kShortestRun; end < size_.width && word_of(row[end]) == word_of(row[x]);)
        ++end;
      if (row[x].a == 0) continue;
      Run run{{x, y}, end - x, runs_.size(), {end - x}};
      touch(run.tally, {x, y}, {-1, 0});
      touch(run.tally, {end - 1, y}, {1, 0});
      for (int column = x; column < end; ++column) {
        touch(run.tally, {column, y}, {0, -1});
        touch(run.tally, {column, y}, {0, 1});
      }
      runs_.push_back(run);
      while (above < row_start_ && runs_[above].start.x + runs_[above].length <= x) ++above;
      for (std::size_t i = above; i < row_start_ && runs_[i].start.x < end; ++i) {
        if (at(runs_[i].start) == row[x]) join(root_of(i), root_of(runs_.size() - 1));
      }
    }
  }

  void join(std::size_t kept, std::size_t other) {
    if (kept == other) return;
    runs_[other].parent = kept;
    runs_[kept].tally.add(runs_[other].tally);
  }

  Bytes mask_of(const std::unordered_set<std::uint32_t>& colours) {
    // Most pixels of a photo are ruled out without the set.
    std::vector<bool> likely(kRgb565Count);
    for (const std::uint32_t colour : colours)
      likely[bits(to_rgb565(std::bit_cast<Rgba>(colour)))] = true;
    Bytes mask(picture_.pixels.size());
    for (std::size_t i = 0; i < mask.size(); ++i) {
      const Rgba colour = picture_.pixels[i];
      if (!likely[bits(to_rgb565(colour))]) continue;
      mask[i] = i > 0 && colour == picture_.pixels[i - 1]
                    ? mask[i - 1]
                    : static_cast<std::uint8_t>(colours.count(word_of(colour)));
    }
    // A gradient may pass through a colour that is flat elsewhere.
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Tally& whole = runs_[root_of(i)].tally;
      if (whole.pixels >= 4 * kLeastArea && !whole.is_flat())
        std::fill_n(&mask[area({size_.width, runs_[i].start.y}) + runs_[i].start.x],
                    runs_[i].length, 0);
    }
    return mask;
  }

  const Picture& picture_;
  Size size_;
  std::vector<Run> runs_;
  std::size_t row_start_ = 0;
  Bytes starts_;
};

}  // namespace

FlatAreas find_flat_areas(const Picture& picture) { return AreaFinder(picture).find(); }

}  // namespace edipc
