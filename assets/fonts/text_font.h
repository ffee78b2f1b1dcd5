// Draws clusters from a list of typefaces as one display font.
#pragma once

#include "assets/fonts/code_assignment.h"
#include "assets/fonts/typeface.h"

namespace edipc {

struct TextFontRequest {
  /// The main face, the em as its size, and how to draw. Its characters do not count.
  FontRequest main{};
  /// Asked in order for what the main face lacks.
  std::vector<FontFace> fallbacks{};
  /// OpenType features as HarfBuzz spells them: "tnum", "-calt", "cv01=2".
  std::vector<std::string> features{};
};

/// Rows above and below the baseline.
struct Reach {
  int above = 0;
  int below = 0;

  bool operator==(const Reach&) const = default;
};

struct DrawnClusters {
  std::map<Cluster, GlyphImage> glyphs{};
  /// The clusters that no face can draw, each with a character that is to blame.
  std::map<Cluster, char32_t> missing{};
  /// The main face's line, grown so that no glyph is clipped.
  Reach reach{};
  bool monospaced = false;
};

/// Errors name the file.
DrawnClusters draw_clusters(const TextFontRequest& request, const std::set<Cluster>& clusters);

/// The font of those in `codes` that are drawn, or else of one blank.
Sprite assemble_font(const TextFontRequest& request, const DrawnClusters& drawn,
                     const ClusterCodes& codes);

/// "tnum, -calt" as a list. Throws InputError.
std::vector<std::string> parse_features(std::string_view list);

}  // namespace edipc
