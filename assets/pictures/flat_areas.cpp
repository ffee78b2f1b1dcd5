#include "assets/pictures/flat_areas.h"

#include <array>
#include <bit>
#include <map>
#include <unordered_set>
#include <utility>

#include "assets/pictures/shades.h"

namespace edipc {
namespace {

constexpr int kShortestRun = 4;
constexpr int kLeastArea = 16;
/// A smaller area is a speck, and has too few neighbours to judge by.
constexpr int kLeastJudgedArea = 64;
/// A gradient is still close this far away, which a narrow shadow or a soft edge is not.
constexpr int kLookAhead = 12;

/// 1 where the shortest run's worth of equal pixels begins.
void mark_run_starts(const Rgba* row, std::span<std::uint8_t> starts) {
  for (std::size_t x = 0; x < starts.size(); ++x) {
    std::uint32_t differences = 0;
    for (int i = 1; i < kShortestRun; ++i) differences |= word_of(row[x]) ^ word_of(row[x + i]);
    starts[x] = differences == 0 ? 1 : 0;
  }
}

int brightness(Rgba colour) { return colour.r + colour.g + colour.b; }

/// An area's pixels, and how many of their sides touch a similar colour.
struct Tally {
  std::int64_t pixels = 0;
  std::int64_t steep = 0;
  std::int64_t gentle = 0;
  std::int64_t lasting = 0;
  /// Of the steep ones.
  std::int64_t brighter = 0;

  /// Pixels per contact are half a step's width.
  [[nodiscard]] bool is_plainly_flat() const {
    return pixels >= kLeastArea && pixels > steep && pixels > 4 * gentle && pixels > 64 * lasting;
  }
  /// Whether it has fewer than a fifth of its contacts towards the brighter, or the darker.
  [[nodiscard]] bool is_one_sided() const {
    return 5 * std::min(brighter, steep - brighter) < steep;
  }
};

/// Equal pixels in a row. The first run of an area stands for it, and has the whole area's facts.
struct Run {
  Point start;
  int length;
  /// A run of the same area, or itself.
  std::size_t parent;
  Tally tally{};
  /// The pixels in the first steps of the gradients around the area.
  std::int64_t next_steps = 0;
  /// Its contacts from which the colour moves ever faster, as at the rim of a shadow.
  std::int64_t steepening = 0;
  bool flat = false;
};

using ColourSet = std::unordered_set<std::uint32_t>;

class AreaFinder {
 public:
  explicit AreaFinder(const Picture& picture) : picture_(picture), size_(picture.size) {}

  FlatAreas find() {
    for (int y = 0; y < size_.height; ++y) add_row(y);
    count_contacts();
    judge_areas();
    std::vector<const Run*> by_size;
    for (const Run& run : runs_) {
      if (run.flat) by_size.push_back(&run);
    }
    if (by_size.empty()) return {};
    std::ranges::stable_sort(by_size, std::greater(),
                             [](const Run* run) { return run->tally.pixels; });
    FlatAreas flat;
    ColourSet colours;
    for (const Run* run : by_size) {
      const bool is_new = colours.insert(word_of(at(run->start))).second;
      const bool is_large = 200 * run->tally.pixels >= std::ssize(picture_.pixels);
      if (is_new && is_large) flat.colours.push_back(at(run->start));
    }
    flat.mask = mask_of(colours);
    unmask_gradient_steps(flat.mask);
    flat.shades = shift_shades(picture_, flat.mask, shores(flat.mask));
    return flat;
  }

 private:
  [[nodiscard]] std::size_t index_of(Point p) const { return area({size_.width, p.y}) + p.x; }
  [[nodiscard]] Rgba at(Point p) const { return picture_.pixels[index_of(p)]; }
  [[nodiscard]] bool holds(Point p) const { return Rect::at({}, size_).contains(p); }

  std::size_t root_of(std::size_t i) {
    while (runs_[i].parent != i) {
      runs_[i].parent = runs_[runs_[i].parent].parent;
      i = runs_[i].parent;
    }
    return i;
  }

  /// Calls `visit` with each pixel of the run that has another colour beside it, and the way there.
  template <typename Visit>
  void for_each_contact(const Run& run, const Visit& visit) const {
    const std::uint32_t own = word_of(at(run.start));
    const auto look = [&](Point from, Point way) {
      const Point next{from.x + way.x, from.y + way.y};
      if (holds(next) && word_of(at(next)) != own) visit(from, way);
    };
    const int end = run.start.x + run.length;
    look(run.start, {-1, 0});
    look({end - 1, run.start.y}, {1, 0});
    for (int x = run.start.x; x < end; ++x) {
      look({x, run.start.y}, {0, -1});
      look({x, run.start.y}, {0, 1});
    }
  }

  void count_contact(Tally& tally, Point from, Point way) const {
    const Rgba own = at(from);
    const Rgba next = at({from.x + way.x, from.y + way.y});
    const int step = step_between(own, next);
    if (step > kSteepStep) return;
    ++tally.steep;
    if (brightness(next) > brightness(own)) ++tally.brighter;
    if (step > kGentleStep) return;
    ++tally.gentle;
    const Point ahead{std::clamp(from.x + kLookAhead * way.x, 0, size_.width - 1),
                      std::clamp(from.y + kLookAhead * way.y, 0, size_.height - 1)};
    const int far = step_between(own, at(ahead));
    if (far > 0 && far <= kGentleStep) ++tally.lasting;
  }

  void add_row(int y) {
    std::size_t above = std::exchange(row_start_, runs_.size());
    const Rgba* row = &picture_.pixels[index_of({0, y})];
    // Marking the starts first spares a photo a branch at each pixel that cannot be foreseen.
    starts_.resize(std::max(size_.width - kShortestRun + 1, 0));
    mark_run_starts(row, starts_);
    for (int end = 0;;) {
      const std::size_t start = as_text(starts_).find('\1', end);
      if (start == std::string_view::npos) break;
      const int x = static_cast<int>(start);
      end = x + kShortestRun;
      while (end < size_.width && word_of(row[end]) == word_of(row[x])) ++end;
      if (row[x].a == 0) continue;
      runs_.push_back({{x, y}, end - x, runs_.size(), {end - x}});
      while (above < row_start_ && runs_[above].start.x + runs_[above].length <= x) ++above;
      for (std::size_t i = above; i < row_start_ && runs_[i].start.x < end; ++i) {
        if (at(runs_[i].start) == row[x]) join(root_of(i), root_of(runs_.size() - 1));
      }
    }
  }

  void join(std::size_t kept, std::size_t other) {
    if (kept == other) return;
    runs_[other].parent = kept;
    runs_[kept].tally.pixels += runs_[other].tally.pixels;
  }

  /// Most areas of a photo are too small to be flat, whatever they touch.
  void count_contacts() {
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      Tally& whole = runs_[root_of(i)].tally;
      if (whole.pixels < kLeastArea) continue;
      for_each_contact(runs_[i], [&](Point from, Point way) { count_contact(whole, from, way); });
    }
  }

  /// How far it is until the colour has moved by more than so many levels; nothing if the picture
  /// ends first, or if that is far.
  [[nodiscard]] std::optional<int> distance_past(int levels, Point from, Point way) const {
    constexpr int kFarthest = 128;
    for (int distance = 0; distance < kFarthest; ++distance) {
      const Point p{from.x + (distance + 1) * way.x, from.y + (distance + 1) * way.y};
      if (!holds(p)) break;
      if (step_between(at(from), at(p)) > levels) return distance;
    }
    return std::nullopt;
  }

  void measure_gradient(Run& whole, Point from, Point way) const {
    constexpr int kWideStep = 64;
    const int first = step_between(at(from), at({from.x + way.x, from.y + way.y}));
    if (first > kSteepStep) return;
    const std::optional<int> one_step = distance_past(first, from, way);
    whole.next_steps += one_step.value_or(kWideStep);
    if (!one_step || corners_with(at(from)) < 2) return;
    // In an even gradient, seven steps take seven times as far.
    const std::optional<int> seven_steps = distance_past(7 * first, from, way);
    if (seven_steps && *seven_steps < 4 * *one_step) ++whole.steepening;
  }

  [[nodiscard]] std::array<Rgba, 4> corner_colours() const {
    const int right = size_.width - 1;
    const int bottom = size_.height - 1;
    return {at({0, 0}), at({right, 0}), at({0, bottom}), at({right, bottom})};
  }

  [[nodiscard]] std::ptrdiff_t corners_with(Rgba colour) const {
    return std::ranges::count(corner_colours(), colour);
  }

  /// The colour that two thirds of the picture's outermost pixels have, if there is one.
  [[nodiscard]] std::optional<Rgba> surrounding_colour() const {
    const int right = size_.width - 1;
    const int bottom = size_.height - 1;
    for (const Rgba colour : corner_colours()) {
      const auto has_it = [&](Point p) { return at(p) == colour ? 1 : 0; };
      int count = 0;
      for (int x = 0; x <= right; ++x) count += has_it({x, 0}) + has_it({x, bottom});
      for (int y = 0; y <= bottom; ++y) count += has_it({0, y}) + has_it({right, y});
      if (3 * count >= 4 * (size_.width + size_.height)) return colour;
    }
    return std::nullopt;
  }

  /// Beside a wide shadow, a background looks like the end of a gradient. It differs in that it
  /// surrounds the picture, is far larger than the step next to it, or lies in two corners and
  /// at the rim of a shadow.
  static bool may_be_background(const Tally& tally) {
    return tally.pixels >= kLeastJudgedArea && !tally.is_plainly_flat() && tally.is_one_sided();
  }

  void judge_areas() {
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      Run& whole = runs_[root_of(i)];
      if (!may_be_background(whole.tally)) continue;
      for_each_contact(runs_[i],
                       [&](Point from, Point way) { measure_gradient(whole, from, way); });
    }
    const std::optional<Rgba> surrounding = surrounding_colour();
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      Run& whole = runs_[i];
      if (whole.parent != i) continue;
      const Tally& tally = whole.tally;
      const bool outweighs = may_be_background(tally) && tally.pixels > 3 * whole.next_steps;
      const bool surrounds = tally.pixels >= kLeastJudgedArea && at(whole.start) == surrounding;
      const bool at_shadow = 2 * whole.steepening > tally.steep;
      whole.flat = tally.is_plainly_flat() || outweighs || surrounds || at_shadow;
    }
  }

  [[nodiscard]] Bytes mask_of(const ColourSet& colours) const {
    // Most pixels of a photo are ruled out without the set.
    constexpr int kHashBits = 14;
    const auto hash = [](std::uint32_t colour) { return colour * 0x9E3779B1U >> (32 - kHashBits); };
    Bytes likely(1 << kHashBits);
    for (const std::uint32_t colour : colours) likely[hash(colour)] = 1;
    Bytes mask(picture_.pixels.size());
    const std::span<const Rgba> pixels = picture_.pixels;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      const Rgba colour = pixels[i];
      if (likely[hash(word_of(colour))] == 0) continue;
      const bool repeats = i > 0 && colour == pixels[i - 1];
      mask[i] = repeats ? mask[i - 1] : static_cast<std::uint8_t>(colours.count(word_of(colour)));
    }
    return mask;
  }

  /// A gradient may pass through a colour that is flat elsewhere.
  void unmask_gradient_steps(Bytes& mask) {
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Run& whole = runs_[root_of(i)];
      if (whole.tally.pixels < kLeastJudgedArea || whole.flat || whole.tally.is_one_sided())
        continue;
      std::fill_n(&mask[index_of(runs_[i].start)], runs_[i].length, 0);
    }
    // Upright steps may be too narrow to have runs.
    for (int y = 0; y < size_.height; ++y) {
      const std::string_view row = as_text(mask).substr(index_of({0, y}), size_.width);
      for (std::size_t x = row.find('\1'); x != std::string_view::npos;) {
        const std::size_t end = std::min(row.find('\0', x), row.size());
        const Point start{static_cast<int>(x), y};
        const int length = static_cast<int>(end - x);
        if (is_upright_step(start, length)) std::fill_n(&mask[index_of(start)], length, 0);
        x = row.find('\1', end);
      }
    }
  }

  [[nodiscard]] bool is_upright_step(Point start, int length) const {
    const Point before{start.x - 1, start.y};
    const Point after{start.x + length, start.y};
    if (length >= kShortestRun || !holds(before) || !holds(after)) return false;
    const Rgba own = at(start);
    const auto goes_on = [&](int way) {
      const Point far{start.x, start.y + way * kShortestRun};
      return holds(far) && at(far) == own && at({start.x, start.y + way}) == own;
    };
    const int rise_before = brightness(own) - brightness(at(before));
    const int rise_after = brightness(at(after)) - brightness(own);
    const int step = std::max(step_between(own, at(before)), step_between(own, at(after)));
    return rise_before * rise_after > 0 && step <= kGentleStep && (goes_on(-1) || goes_on(1));
  }

  std::vector<Shore> shores(const Bytes& mask) {
    std::map<std::uint32_t, Shore> by_colour;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Run& run = runs_[i];
      const Tally& whole = runs_[root_of(i)].tally;
      if (whole.pixels < kLeastJudgedArea || whole.steep == 0 || mask[index_of(run.start)] == 0)
        continue;
      Shore& shore = by_colour[word_of(at(run.start))];
      shore.colour = at(run.start);
      shore.area += run.length;
      for_each_contact(run, [&](Point from, Point /*way*/) { shore.pixels.push_back(from); });
    }
    std::vector<Shore> all;
    all.reserve(by_colour.size());
    for (auto& [word, shore] : by_colour) all.push_back(std::move(shore));
    return all;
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
