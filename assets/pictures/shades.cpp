#include "assets/pictures/shades.h"

#include <array>

namespace edipc {
namespace {

/// A flat area's rounding has faded out so many levels away from its colour.
constexpr int kFadingLevels = 48;
constexpr std::size_t kMostShores = 16;
constexpr int kLeastInnerPixels = 8;
constexpr std::array<Point, 4> kFourWays = {{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};

bool is_rounded(const Shore& shore) { return to_rgba(to_rgb565(shore.colour)) != shore.colour; }

/// The roundings of several flat colours, weighted by how near each is.
struct Pull {
  int weight = 0;
  /// In parts of kFadingLevels.
  std::array<int, 3> shift{};

  void add(Rgba flat, int distance) {
    constexpr int kNearestWeight = 1 << 16;
    const int nearness = kFadingLevels - distance;
    const int own = distance == 0 ? kNearestWeight : 16 * nearness / distance + 1;
    const Rgba shown = to_rgba(to_rgb565(flat));
    weight += own;
    shift[0] += own * nearness * (shown.r - flat.r);
    shift[1] += own * nearness * (shown.g - flat.g);
    shift[2] += own * nearness * (shown.b - flat.b);
  }

  [[nodiscard]] Rgba applied_to(Rgba colour) const {
    const std::int64_t whole = std::int64_t{weight} * kFadingLevels;
    const auto moved = [&](int level, int by) {
      return static_cast<int>(
          std::clamp<std::int64_t>((level * whole + by + whole / 2) / whole, 0, 255));
    };
    return rgba(moved(colour.r, shift[0]), moved(colour.g, shift[1]), moved(colour.b, shift[2]));
  }
};

class ShadeShifter {
 public:
  ShadeShifter(const Picture& picture, ByteView mask)
      : picture_(picture), mask_(mask), reached_from_(mask.size()) {}

  void add(const Shore& shore) {
    ++shore_number_;
    for (const Point start : shore.pixels) {
      for (const Point way : kFourWays) {
        const Point next{start.x + way.x, start.y + way.y};
        if (joins(start, next)) follow_shade(next, shore.colour);
      }
    }
  }

  [[nodiscard]] std::vector<FlatAreas::Shifted> result() const {
    std::vector<FlatAreas::Shifted> shifted;
    for (std::size_t i = 0; i < pulls_.size(); ++i) {
      if (pulls_[i].weight > 0) shifted.push_back({i, pulls_[i].applied_to(picture_.pixels[i])});
    }
    return shifted;
  }

 private:
  [[nodiscard]] std::size_t index_of(Point p) const {
    return area({picture_.size.width, p.y}) + p.x;
  }
  [[nodiscard]] Rgba at(Point p) const { return picture_.pixels[index_of(p)]; }

  /// Whether `next` is no flat pixel, and no edge parts it from `from`.
  [[nodiscard]] bool joins(Point from, Point next) const {
    if (!Rect::at({}, picture_.size).contains(next) || mask_[index_of(next)] != 0) return false;
    return step_between(at(from), at(next)) <= kSteepStep;
  }

  void reach(Point p, Rgba flat) {
    std::uint8_t& from = reached_from_[index_of(p)];
    if (from == shore_number_ || step_between(at(p), flat) >= kFadingLevels) return;
    from = shore_number_;
    shade_.push_back(p);
  }

  /// Collects all that is joined to `start` and similar to the flat colour.
  void follow_shade(Point start, Rgba flat) {
    shade_.clear();
    reach(start, flat);
    int inner_pixels = 0;
    // The list grows meanwhile.
    for (std::size_t done = 0; done < shade_.size();) {
      const Point p = shade_[done++];
      std::size_t joined = 0;
      for (const Point way : kFourWays) {
        const Point next{p.x + way.x, p.y + way.y};
        if (!joins(p, next)) continue;
        ++joined;
        reach(next, flat);
      }
      if (joined == kFourWays.size()) ++inner_pixels;
    }
    if (inner_pixels < kLeastInnerPixels) return;
    pulls_.resize(mask_.size());
    for (const Point p : shade_) pulls_[index_of(p)].add(flat, step_between(at(p), flat));
  }

  const Picture& picture_;
  ByteView mask_;
  /// For each pixel, the number of the last shore that reached it.
  Bytes reached_from_;
  std::uint8_t shore_number_ = 0;
  std::vector<Point> shade_;
  /// Empty until there is a shade.
  std::vector<Pull> pulls_;
};

}  // namespace

std::vector<FlatAreas::Shifted> shift_shades(const Picture& picture, ByteView mask,
                                             std::vector<Shore> shores) {
  std::ranges::stable_sort(shores, std::greater(), &Shore::area);
  if (shores.size() > kMostShores) shores.resize(kMostShores);
  if (std::ranges::none_of(shores, is_rounded)) return {};
  ShadeShifter shifter(picture, mask);
  for (const Shore& shore : shores) shifter.add(shore);
  return shifter.result();
}

}  // namespace edipc
