// Decides which clusters of each text share a glyph.
#pragma once

#include "assets/fonts/packing.h"
#include "compiler/texts/font_slots.h"
#include "compiler/texts/text_demands.h"

namespace edipc {

/// No glyph is made wider, since a font's formats keep a width in one byte.
inline constexpr int kWidestGlyph = 255;

struct CutText {
  ShapedText shaped{};
  /// The pieces of each run.
  std::vector<std::vector<PackedPiece>> runs{};
};

struct PiecePlan {
  /// By the numbers that the pieces have for them.
  std::vector<Cluster> clusters{};
  /// One for each demand.
  std::vector<CutText> texts{};
  /// The slots that can show their texts only with glyphs wider than kWidestGlyph.
  std::set<ObjectId> with_wide_glyphs{};
};

/// Each cluster is a piece by itself, except on a page that has too few codes for that.
PiecePlan plan_pieces(const std::vector<TextDemand>& demands, const TextUses& uses,
                      const Device& device, FontSlots& slots);

}  // namespace edipc
