// Cuts texts into few different pieces, where a font has too few codes for their characters.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace edipc {

/// Clusters from left to right, each as a number of the caller's choice.
using ClusterSequence = std::u32string;

/// Clusters that are drawn as one picture. That is cut into `slices` glyphs, each with a code.
struct PackedPiece {
  ClusterSequence clusters{};
  int slices = 1;

  auto operator<=>(const PackedPiece&) const = default;
};

/// Clusters that stand side by side with no markup between them.
struct PackingRun {
  ClusterSequence clusters{};
  /// Of each cluster, in the largest font that must be able to show it.
  std::vector<int> widths{};
};

struct PackingJob {
  std::vector<PackingRun> runs{};
  /// Pieces that cost nothing, since they have their codes anyway.
  std::set<PackedPiece> free{};
  int widest_glyph = 255;
  /// The codes that are left for other pieces.
  std::size_t codes = 0;
};

struct Packing {
  /// For each run, the pieces that make it up.
  std::vector<std::vector<PackedPiece>> runs{};
  /// What those need that are not free.
  std::size_t codes = 0;
};

/// The first packing found that makes do with the job's codes, else the best one.
Packing pack_runs(const PackingJob& job);

/// How many glyphs a picture of this width takes.
inline int slices_for(int width, int widest_glyph) {
  return width <= widest_glyph ? 1 : (width + widest_glyph - 1) / widest_glyph;
}

}  // namespace edipc
