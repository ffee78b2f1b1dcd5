#include "compiler/values/font_measures.h"

#include <algorithm>

#include "assets/fonts/strike.h"
#include "compiler/texts/font_slots.h"

namespace edipc {

Reach assume_reach(const Definition& font, const TextCodes* last_pass) {
  if (font.assumed_reach) return *font.assumed_reach;
  const bool known = last_pass != nullptr && last_pass->reach.contains(font.object.id);
  return font.assumed_reach.emplace(known ? last_pass->reach.at(font.object.id)
                                          : font.text_font->painter.line());
}

// Each run stands in for itself as one glyph, so that lines, margins and zoom are the display's.
Size measure_shaped(const ShapedText& text, const FutureCells& cells, const TextStyle& style) {
  constexpr std::uint8_t kRun = 'x';
  const auto width_of = [&](const Cluster& cluster) {
    const GlyphImage* image = cells.image_of(cluster);
    return image != nullptr ? std::max(cells.least_width, own_width(*image)) : 0;
  };
  const int blank =
      style.space_width >= 2 ? style.space_width : width_of(style.space_width == 1 ? U"0" : U" ");
  const std::vector<std::vector<CodedGlyph>> stand_ins(text.runs().size(), {{kRun, kRun}});
  const Sprite font{.first = kRun, .frames = {Frame::filled({1, cells.height}, 0)}};
  const TextLayout layout = lay_out_text(codes_of(text.encode(stand_ins)), font, style);

  std::map<int, std::int64_t> line_widths;
  for (std::size_t i = 0; i < std::min(layout.glyphs.size(), text.runs().size()); ++i) {
    std::int64_t& width = line_widths[layout.glyphs[i].cell.top];
    for (const Cluster& cluster : text.runs()[i])
      width += cluster == U" " ? blank : width_of(cluster);
  }
  std::int64_t widest = 0;
  for (const auto& [top, width] : line_widths) widest = std::max(widest, width * style.zoom.width);
  return {static_cast<int>(std::min<std::int64_t>(widest, 1 << 28)) + 2 * style.margin.width,
          layout.size.height};
}

int widest_cell(const ImageFinder& image_of) {
  std::vector<const GlyphImage*> images;
  for (const char32_t c : std::u32string_view(U"AMWmw_%")) {
    if (const GlyphImage* image = image_of({c})) images.push_back(image);
  }
  return common_width(images);
}

Size measure_in_text_font(const Definition& font, const MeasuredText& text,
                          const std::optional<Reach>& reach) {
  ClusterPainter& painter = font.text_font->painter;
  const WordRule rule = word_rule({&painter}, {text.language}, Syllables::kKeepInWords);
  ShapedText shaped({}, {text.style.markup}, rule);
  for (const TypedText& part : text.parts) shaped.append(part, rule);

  std::vector<const GlyphImage*> images;
  bool is_monospaced = painter.is_monospaced();
  for (const Cluster& cluster : shaped.clusters()) {
    const PaintedCluster& painted = painter.paint(cluster, text.language);
    if (painted.lacking == 0) images.push_back(&painted.image);
    if (painted.lacking == 0) is_monospaced &= painted.is_plain;
  }
  const auto image_of = [&](const Cluster& cluster) {
    const PaintedCluster& painted = painter.paint(cluster, text.language);
    return painted.lacking == 0 ? &painted.image : nullptr;
  };
  const Reach line = reach.value_or(painter.line());
  const int least_width = is_monospaced ? common_width(images) : 0;
  return measure_shaped(shaped, {image_of, least_width, line.above + line.below}, text.style);
}

int guess_baseline(const Sprite& font) {
  for (const char letter : {'H', 'E', '1', '0', 'x'}) {
    const Frame* glyph = font.find(letter);
    for (int y = glyph != nullptr ? glyph->size.height : 0; y > 0; --y) {
      const Pixel blank = font.transparent.value_or(0);
      if (std::ranges::count(glyph->row(y - 1), blank) < glyph->size.width) return y;
    }
  }
  return font.extent().height;
}

}  // namespace edipc
