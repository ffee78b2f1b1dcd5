// Splits the colours into boxes where that removes most error, then refines the boxes' means by
// k-means. Every step knows that the palette will be RGB565.
#include "assets/pictures/quantise.h"

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <tuple>

namespace edipc {
namespace {

constexpr int kRefinements = 6;

Rgb565 nearest_rgb565(Rgba c) {
  return static_cast<Rgb565>((c.r * 31 + 127) / 255 << 11 | (c.g * 63 + 127) / 255 << 5 |
                             (c.b * 31 + 127) / 255);
}

/// A set of pixels.
struct Cluster {
  std::array<double, 3> sum{};
  double count = 0;

  void add(const Cluster& other, double sign = 1) {
    for (int i = 0; i < 3; ++i) sum[i] += sign * other.sum[i];
    count += sign * other.count;
  }
  [[nodiscard]] Rgba mean() const {
    const auto level = [&](int i) { return static_cast<int>(2 * sum[i] / count + 1) / 2; };
    return rgba(level(0), level(1), level(2));
  }
  /// Grows as the squared error around the mean shrinks.
  [[nodiscard]] double tightness() const {
    return (sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]) / count;
  }
};

struct Cell {
  Cluster pixels;
  Rgba mean;
};

int channel(Rgba colour, int axis) { return std::array{colour.r, colour.g, colour.b}[axis]; }

std::vector<Cell> histogram(const std::vector<Picture>& pictures) {
  std::vector<int> cell_of(kRgb565Count, -1);
  std::vector<Cell> cells;
  for (const Picture& picture : pictures) {
    for (const Rgba c : picture.pixels) {
      if (c.a == 0) continue;
      int& cell = cell_of[bits(nearest_rgb565(c))];
      if (cell < 0) {
        cell = static_cast<int>(cells.size());
        cells.emplace_back();
      }
      cells[cell].pixels.add({{1.0 * c.r, 1.0 * c.g, 1.0 * c.b}, 1});
    }
  }
  for (Cell& cell : cells) cell.mean = cell.pixels.mean();
  return cells;
}

/// Some cells, and the best plane to cut them at.
struct Box {
  explicit Box(std::span<Cell> members) : cells(members) {
    for (const Cell& cell : cells) whole.add(cell.pixels);
    for (int candidate = 0; candidate < 3; ++candidate) {
      std::array<Cluster, 256> slices{};
      for (const Cell& cell : cells) slices[channel(cell.mean, candidate)].add(cell.pixels);
      Cluster low;
      for (int slice = 0; slice < 256; ++slice) {
        if (slices[slice].count == 0) continue;
        low.add(slices[slice]);
        Cluster high = whole;
        high.add(low, -1);
        if (high.count == 0) break;
        const double saved = low.tightness() + high.tightness() - whole.tightness();
        if (saved > gain) std::tie(gain, axis, level) = std::tuple(saved, candidate, slice);
      }
    }
  }

  std::span<Cell> cells;
  Cluster whole;
  double gain = 0;
  int axis = 0;
  int level = 0;
};

std::vector<Box> split_into_boxes(std::vector<Cell>& cells, std::size_t count) {
  std::vector<Box> boxes{Box(cells)};
  while (boxes.size() < count) {
    Box& box = *std::ranges::max_element(boxes, {}, &Box::gain);
    if (box.gain <= 0) break;
    const std::span<Cell> members = box.cells;
    const auto middle = std::partition(members.begin(), members.end(), [&](const Cell& cell) {
      return channel(cell.mean, box.axis) <= box.level;
    });
    box = Box({members.begin(), middle});
    boxes.emplace_back(std::span(middle, members.end()));
  }
  return boxes;
}

// The index rides in the low byte of the distance, so that the loop is a plain minimum and
// vectorises.
std::uint8_t search(const std::vector<Rgba>& palette, Rgba colour) {
  int best = std::numeric_limits<int>::max();
  for (int i = 0; i < std::ssize(palette); ++i) {
    best = std::min(best, squared_distance(palette[i], colour) << 8 | i);
  }
  return static_cast<std::uint8_t>(best);
}

Rgba snapped(Rgba colour) { return to_rgba(nearest_rgb565(colour)); }

void refine(std::vector<Rgba>& palette, const std::vector<Cell>& cells) {
  std::vector<Cluster> clusters(palette.size());
  std::vector<std::pair<double, Rgba>> misfits;
  for (const Cell& cell : cells) {
    const std::uint8_t entry = search(palette, cell.mean);
    clusters[entry].add(cell.pixels);
    const Rgba own = snapped(cell.mean);
    const int excess =
        squared_distance(palette[entry], cell.mean) - squared_distance(own, cell.mean);
    misfits.emplace_back(excess * cell.pixels.count, own);
  }
  for (std::size_t i = 0; i < palette.size(); ++i) {
    if (clusters[i].count > 0) {
      palette[i] = snapped(clusters[i].mean());
      continue;
    }
    // Two means fell on one display colour; the spare entry goes where the error is largest.
    auto& worst = *std::ranges::max_element(misfits, {}, &std::pair<double, Rgba>::first);
    palette[i] = worst.second;
    worst.first = 0;
  }
}

}  // namespace

std::vector<Rgb565> choose_palette(const std::vector<Picture>& pictures, std::size_t count) {
  std::vector<Cell> cells = histogram(pictures);
  if (cells.empty()) return {Rgb565{}};
  std::vector<Rgba> colours;
  for (const Box& box : split_into_boxes(cells, count))
    colours.push_back(snapped(box.whole.mean()));
  for (int round = 0; round < kRefinements; ++round) refine(colours, cells);
  std::vector<Rgb565> palette(colours.size());
  std::ranges::transform(colours, palette.begin(), to_rgb565);
  return palette;
}

NearestColour::NearestColour(const std::vector<Rgb565>& palette)
    : palette_(palette.size()), answers_(kRgb565Count, -1) {
  std::ranges::transform(palette, palette_.begin(), to_rgba);
}

std::uint8_t NearestColour::operator()(Rgba colour) {
  const Rgb565 cell = nearest_rgb565(colour);
  std::int16_t& answer = answers_[bits(cell)];
  if (answer < 0) answer = search(palette_, to_rgba(cell));
  return static_cast<std::uint8_t>(answer);
}

}  // namespace edipc
