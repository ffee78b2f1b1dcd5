#include "adopt/resemblance.h"

#include <fmt/core.h>

namespace edipc::adopt {
namespace {

std::string font_difference(const Sprite& ours, const Sprite& theirs) {
  for (int code = std::min(ours.first, theirs.first); code <= std::max(ours.last(), theirs.last());
       ++code) {
    const Frame* one = ours.find(code);
    const Frame* other = theirs.find(code);
    if (one == nullptr && other == nullptr) continue;
    if (one == nullptr || other == nullptr || one->size != other->size ||
        one->pixels != other->pixels) {
      return fmt::format("its glyph {} differs", code);
    }
  }
  return {};
}

bool are_near(Size a, Size b) {
  constexpr int kSlackDots = 2;
  const auto is_near = [](int x, int y) {
    return std::abs(x - y) <= kSlackDots + std::max(x, y) / 10;
  };
  return is_near(a.width, b.width) && is_near(a.height, b.height);
}

int channel_distance(Rgba a, Rgba b) {
  if (a.a == 0 || b.a == 0) return 0;
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

std::size_t dots_apart(const Picture& a, const Picture& b, int distance) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < area(a.size); ++i) {
    if (channel_distance(a.at(i), b.at(i)) > distance) ++count;
  }
  return count;
}

/// The mean colour of one cell of a grid over the picture.
Rgba mean_of_cell(const Picture& picture, Point cell, Size grid) {
  const auto [width, height] = picture.size;
  std::array<std::size_t, 3> sums{};
  std::size_t count = 0;
  for (int y = cell.y * height / grid.height; y < (cell.y + 1) * height / grid.height; ++y) {
    for (int x = cell.x * width / grid.width; x < (cell.x + 1) * width / grid.width; ++x) {
      const Rgba colour = picture.at(x, y);
      if (colour.a == 0) continue;
      sums = {sums[0] + colour.r, sums[1] + colour.g, sums[2] + colour.b};
      ++count;
    }
  }
  if (count == 0) return kClear;
  const auto mean = [count](std::size_t sum) { return static_cast<int>(sum / count); };
  return rgba(mean(sums[0]), mean(sums[1]), mean(sums[2]));
}

/// Whether they differ when seen from so far that dithering blends.
bool differ_from_afar(const Picture& a, const Picture& b, int allowed_distance) {
  static constexpr int kMostCells = 8;
  constexpr int kLeastCellDots = 6;
  const auto cells = [](int x, int y) {
    return std::clamp(std::min(x, y) / kLeastCellDots, 1, kMostCells);
  };
  const Size grid{cells(a.size.width, b.size.width), cells(a.size.height, b.size.height)};
  int total = 0;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      total += channel_distance(mean_of_cell(a, {x, y}, grid), mean_of_cell(b, {x, y}, grid));
    }
  }
  return total > allowed_distance * grid.width * grid.height;
}

/// Whether the display can hold the file's picture as it is, so that no compiler need change a dot.
bool is_lossless(const Picture& ours, const Picture* original) {
  constexpr int kRgb565Step = 8;
  constexpr std::size_t kFewColours = 256;
  if (original == nullptr || original->size != ours.size) return false;
  const bool has_few =
      ours.depth == 1 || (original->indexed() && original->palette.size() <= kFewColours);
  return has_few && dots_apart(ours, *original, kRgb565Step) == 0;
}

}  // namespace

std::string plain_difference(const AssetPair& pair) {
  constexpr int kOtherColour = 128;
  // One compiler may dither what the other cuts at a threshold.
  constexpr int kAllowedInBlackAndWhite = 90;
  constexpr int kAllowedInColour = 40;
  const Sprite ours = decode_asset(pair.format, pair.ours);
  const Sprite theirs = decode_asset(pair.format, pair.theirs);
  if (pair.format == AssetFormat::kG16Font || pair.format == AssetFormat::kFh7Font) {
    return font_difference(ours, theirs);
  }

  const std::vector<Picture> our_frames = to_pictures(ours);
  const std::vector<Picture> their_frames = to_pictures(theirs);
  const Size size = our_frames[0].size;
  const Size their_size = their_frames[0].size;
  const bool lossless = is_lossless(our_frames[0], pair.original);
  if (lossless ? size != their_size : !are_near(size, their_size)) {
    return fmt::format("it has {}x{} dots, and the file's has {}x{}", size.width, size.height,
                       their_size.width, their_size.height);
  }
  // Later frames of these may be cropped, or stored as differences.
  const bool is_series =
      pair.format == AssetFormat::kG16Animation || pair.format == AssetFormat::kInstrument;
  if (!is_series && our_frames.size() != their_frames.size()) {
    return fmt::format("it has {} frames, and the file's has {}", our_frames.size(),
                       their_frames.size());
  }
  for (std::size_t i = 0; i < (is_series ? 1 : our_frames.size()); ++i) {
    const bool is_comparable = lossless && our_frames[i].size == their_frames[i].size;
    const std::size_t dots =
        is_comparable ? dots_apart(our_frames[i], their_frames[i], kOtherColour) : 0;
    if (dots > 0)
      return fmt::format("{} of its dots {} another colour", dots, dots == 1 ? "has" : "have");
    const int allowed = ours.depth == 1 ? kAllowedInBlackAndWhite : kAllowedInColour;
    if (differ_from_afar(our_frames[i], their_frames[i], allowed)) return "it shows something else";
  }
  return {};
}

}  // namespace edipc::adopt
