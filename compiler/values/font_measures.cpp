#include "compiler/values/font_measures.h"

#include <algorithm>

namespace edipc {

Reach assume_reach(const Definition& font, const TextCodes* last_pass) {
  if (font.assumed_reach) return *font.assumed_reach;
  const bool known = last_pass != nullptr && last_pass->reach.contains(font.object.id);
  return font.assumed_reach.emplace(known ? last_pass->reach.at(font.object.id)
                                          : draw_clusters(font.text_font->request, {}).reach);
}

Size measure_in_text_font(const Definition& font, const std::vector<TypedText>& parts,
                          const TextStyle& style, const std::optional<Reach>& reach) {
  ShapedText text({}, {style.markup});
  for (const TypedText& part : parts) text.append({part, {style.markup}});
  std::map<Cluster, CodeWish> wishes;
  for (const Cluster& cluster : text.clusters()) wishes[cluster].fonts = {0};
  const ClusterCodes codes = assign_codes(wishes, {}).codes;
  DrawnClusters drawn = draw_clusters(font.text_font->request, text.clusters());
  const Size size = lay_out_text(codes_of(text.encode(codes)),
                                 assemble_font(font.text_font->request, drawn, codes), style)
                        .size;
  if (!reach) return size;
  drawn = {.reach = *reach};
  return {size.width, lay_out_text(codes_of(text.encode(codes)),
                                   assemble_font(font.text_font->request, drawn, {}), style)
                          .size.height};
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
