// A typeface's OpenType layout, through HarfBuzz.
#include <hb-ft.h>

#include <algorithm>

#include "assets/fonts/typeface.h"
#include "support/text.h"

namespace edipc {

bool is_feature(const std::string& text) {
  const std::string_view tag =
      std::string_view(text).substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  hb_feature_t feature;
  return tag.substr(0, tag.find('=')).size() == 4 &&
         hb_feature_from_string(text.c_str(), -1, &feature) != 0;
}

std::vector<ShapedGlyph> Typeface::shape(const Cluster& cluster,
                                         const std::vector<std::string>& features,
                                         Hinting hinting) {
  const std::u32string_view letters = letters_of(cluster);
  if (cluster.size() == 1 && (features.empty() || !fixed_ems().empty()))
    return {{glyph_for(cluster[0])}};
  if (!shaper_) shaper_.reset(hb_ft_font_create_referenced(face_.get()), hb_font_destroy);
  hb_ft_font_set_load_flags(shaper_.get(), load_flags(hinting));

  const std::unique_ptr<hb_buffer_t, decltype(&hb_buffer_destroy)> buffer(hb_buffer_create(),
                                                                          hb_buffer_destroy);
  // The joiners are only the context, which chooses an Arabic letter's form.
  const std::vector<std::uint32_t> text(cluster.begin(), cluster.end());
  hb_buffer_add_utf32(buffer.get(), text.data(), static_cast<int>(text.size()),
                      cluster.starts_with(kJoiner) ? 1 : 0, static_cast<int>(letters.size()));
  hb_buffer_set_flags(buffer.get(), HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
  // Fixed, so that the user's locale cannot choose other forms.
  hb_buffer_set_language(buffer.get(), hb_language_from_string("und", -1));
  hb_buffer_guess_segment_properties(buffer.get());
  std::vector<hb_feature_t> parsed(features.size());
  for (std::size_t i = 0; i < features.size(); ++i)
    hb_feature_from_string(features[i].c_str(), -1, &parsed[i]);
  hb_shape(shaper_.get(), buffer.get(), parsed.data(), static_cast<unsigned>(parsed.size()));

  unsigned count = 0;
  const hb_glyph_info_t* infos = hb_buffer_get_glyph_infos(buffer.get(), &count);
  const hb_glyph_position_t* places = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
  const auto dots = [](hb_position_t sixty_fourths) { return (sixty_fourths + 32) >> 6; };
  std::vector<ShapedGlyph> glyphs;
  glyphs.reserve(count);
  for (unsigned i = 0; i < count; ++i) {
    glyphs.push_back({infos[i].codepoint,
                      {dots(places[i].x_offset), -dots(places[i].y_offset)},
                      places[i].x_advance != 0});
  }
  return glyphs;
}

}  // namespace edipc
