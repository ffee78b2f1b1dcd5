#include "assets/fonts/text_font.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "assets/fonts/strike.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A font file, opened at the request's em and style.
struct OpenFace {
  OpenFace(const FontFace& source, const FontRequest& request, bool is_main)
      : file(source.file), content(source.open()), face(naming_file(file.string(), [&] {
          Typeface opened(content.bytes, source.index);
          opened.set_style(request.style, request.axes, is_main);
          opened.set_smooth(request.smoothing.has_value());
          opened.require_em(request.size);
          return opened;
        })) {}

  Path file;
  MappedFile content;
  Typeface face;
};

/// The first character that the face lacks, or 0.
char32_t first_lacking(const Typeface& face, std::u32string_view letters) {
  const auto* lacking = std::ranges::find_if(
      letters, [&](char32_t c) { return !is_invisible(c) && face.glyph_for(c) == 0; });
  return lacking != letters.end() ? *lacking : 0;
}

GlyphImage draw_cluster(Typeface& face, const Cluster& cluster, const TextFontRequest& request) {
  const Hinting hinting = request.main.hinting;
  std::vector<Frame> inks;
  int pen = 0;
  Rect box = Rect::at({}, {});
  for (const ShapedGlyph& shaped : face.shape(cluster, request.features, hinting)) {
    GlyphImage glyph = face.draw(shaped.glyph, hinting);
    Frame& ink = glyph.ink;
    ink.offset = {pen + shaped.offset.x + ink.offset.x, shaped.offset.y + ink.offset.y};
    if (shaped.advances) pen += glyph.advance;
    if (ink.pixels.empty()) continue;
    box = box.joined_with(Rect::at(ink.offset, ink.size));
    inks.push_back(std::move(ink));
  }
  if (inks.empty()) return {{}, pen};
  GlyphImage whole{Frame::filled(checked_size(box.width(), box.height()), 0), pen};
  whole.ink.offset = {box.left, box.top};
  for (const Frame& ink : inks) {
    for (int i = 0; i < std::ssize(ink.pixels); ++i) {
      Pixel& dot = whole.ink.at(ink.offset.x - box.left + i % ink.size.width,
                                ink.offset.y - box.top + i / ink.size.width);
      dot = std::max(dot, ink.pixels[i]);
    }
  }
  trim_overhang(whole, request.main.smoothing.has_value(), cluster.ends_with(kJoiner),
                cluster.starts_with(kJoiner));
  return whole;
}

}  // namespace

DrawnClusters draw_clusters(const TextFontRequest& request, const std::set<Cluster>& clusters) {
  // A fallback can be many megabytes, so it is opened only when it is needed.
  std::deque<OpenFace> faces;
  const Typeface& main = faces.emplace_back(request.main.face, request.main, true).face;
  const auto [above, below] = main.line_reach();
  DrawnClusters drawn{.reach = {std::max(above, 1), std::max(below, 0)},
                      .monospaced = main.is_monospaced()};
  std::size_t pixels = 0;
  for (const Cluster& cluster : clusters) {
    std::size_t i = 0;
    for (; i <= request.fallbacks.size(); ++i) {
      if (i == faces.size()) faces.emplace_back(request.fallbacks[i - 1], request.main, false);
      if (first_lacking(faces[i].face, letters_of(cluster)) == 0) break;
    }
    if (i > request.fallbacks.size()) {
      drawn.missing[cluster] = first_lacking(main, letters_of(cluster));
      continue;
    }
    const Frame& ink = (drawn.glyphs[cluster] = naming_file(faces[i].file.string(), [&] {
                          return draw_cluster(faces[i].face, cluster, request);
                        })).ink;
    check_totals(1, pixels += ink.pixels.size());
    drawn.monospaced &= i == 0 && cluster.size() == 1;
    drawn.reach = {std::max(drawn.reach.above, -ink.offset.y),
                   std::max(drawn.reach.below, ink.offset.y + ink.size.height)};
  }
  return drawn;
}

Sprite assemble_font(const TextFontRequest& request, const DrawnClusters& drawn,
                     const ClusterCodes& codes) {
  Strike strike{.top = -drawn.reach.above, .bottom = drawn.reach.below};
  for (const auto& [cluster, code] : codes) {
    if (drawn.glyphs.contains(cluster)) strike.glyphs[code] = drawn.glyphs.at(cluster);
  }
  if (strike.glyphs.empty()) strike.glyphs[' '] = {{}, request.main.size / 4};
  return to_font(strike, drawn.monospaced, request.main.smoothing);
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
