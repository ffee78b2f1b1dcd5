#include "assets/fonts/text_font.h"

#include <fmt/core.h>

#include "assets/fonts/strike.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {

DrawnClusters draw_clusters(const TextFontRequest& request, const std::set<Cluster>& clusters) {
  ClusterPainter painter(request);
  DrawnClusters drawn{.reach = painter.line(), .monospaced = painter.is_monospaced()};
  std::size_t pixels = 0;
  for (const Cluster& cluster : clusters) {
    const PaintedCluster& painted = painter.paint(cluster, "");
    if (painted.lacking != 0) {
      drawn.missing[cluster] = painted.lacking;
      continue;
    }
    pixels += painted.image.ink.pixels.size();
    check_totals(1, pixels);
    drawn.glyphs[cluster] = painted.image;
    drawn.monospaced &= painted.is_plain;
    drawn.reach.include(painted.image);
  }
  return drawn;
}

Sprite assemble_font(const TextFontRequest& request, const DrawnClusters& drawn,
                     const ClusterCodes& codes) {
  Strike strike{
      .top = -drawn.reach.above, .bottom = drawn.reach.below, .monospaced = drawn.monospaced};
  for (const auto& [cluster, code] : codes) {
    if (drawn.glyphs.contains(cluster)) strike.glyphs[code] = drawn.glyphs.at(cluster);
  }
  if (strike.glyphs.empty()) strike.glyphs[' '] = {{}, request.main.size / 4};
  return to_font(strike, request.main.smoothing);
}

std::vector<std::string> parse_features(std::string_view list) {
  std::vector<std::string> features;
  for (const std::string_view part : split(list, ',')) {
    if (trim(part).empty()) continue;
    features.emplace_back(trim(part));
    if (!is_feature(features.back())) {
      throw InputError(fmt::format("'{}' is not an OpenType feature", trim(part)),
                       "write four letters, as in tnum, -calt or cv01=2");
    }
  }
  return features;
}

}  // namespace edipc
