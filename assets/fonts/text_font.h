// Makes a display font of clusters, for one font that stands alone.
#pragma once

#include "assets/fonts/cluster_painter.h"
#include "assets/fonts/code_assignment.h"

namespace edipc {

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
