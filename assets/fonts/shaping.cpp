// A typeface's OpenType layout, through HarfBuzz.
#include <hb-ft.h>
#include <hb-ot.h>

#include <algorithm>
#include <mutex>

#include "assets/fonts/typeface.h"
#include "support/text.h"

namespace edipc {
namespace {

using ShapingBuffer = std::unique_ptr<hb_buffer_t, decltype(&hb_buffer_destroy)>;

/// All threads share HarfBuzz's list of languages, by atomics that ThreadSanitizer cannot see.
hb_language_t language_named(const char* tag) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  return hb_language_from_string(tag, -1);
}

ShapingBuffer buffer_of(const Cluster& cluster, const std::string& language) {
  ShapingBuffer buffer(hb_buffer_create(), hb_buffer_destroy);
  // From right to left, joiners are only the context, which chooses an Arabic letter's form.
  const std::u32string_view letters = letters_of(cluster);
  const bool has_context = !letters.empty() && is_right_to_left(letters[0]);
  const unsigned first = has_context && cluster.starts_with(kJoiner) ? 1 : 0;
  const std::size_t count = has_context ? letters.size() : cluster.size();
  const std::vector<std::uint32_t> text(cluster.begin(), cluster.end());
  hb_buffer_add_utf32(buffer.get(), text.data(), static_cast<int>(text.size()), first,
                      static_cast<int>(count));
  hb_buffer_set_flags(buffer.get(), HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
  // Always set, so that the user's locale cannot choose other forms.
  const char* tag = language.empty() ? "und" : language.c_str();
  hb_buffer_set_language(buffer.get(), language_named(tag));
  hb_buffer_guess_segment_properties(buffer.get());
  return buffer;
}

std::vector<ShapedGlyph> run_shaper(hb_font_t* font, const Cluster& cluster,
                                    const std::vector<std::string>& features,
                                    const std::string& language) {
  const ShapingBuffer buffer = buffer_of(cluster, language);
  std::vector<hb_feature_t> parsed(features.size());
  for (std::size_t i = 0; i < features.size(); ++i)
    hb_feature_from_string(features[i].c_str(), -1, &parsed[i]);
  hb_shape(font, buffer.get(), parsed.data(), static_cast<unsigned>(parsed.size()));

  unsigned count = 0;
  const hb_glyph_info_t* infos = hb_buffer_get_glyph_infos(buffer.get(), &count);
  const hb_glyph_position_t* places = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
  std::vector<ShapedGlyph> glyphs;
  glyphs.reserve(count);
  for (unsigned i = 0; i < count; ++i) {
    const hb_glyph_position_t& place = places[i];
    glyphs.push_back({infos[i].codepoint, {place.x_offset, place.y_offset}, place.x_advance});
  }
  return glyphs;
}

}  // namespace

bool is_feature(const std::string& text) {
  const std::string_view tag =
      std::string_view(text).substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  hb_feature_t feature;
  return tag.substr(0, tag.find('=')).size() == 4 &&
         hb_feature_from_string(text.c_str(), -1, &feature) != 0;
}

// HarfBuzz keeps the advances that it has seen, so each hinting needs a font of its own.
hb_font_t* Typeface::shaper(Hinting hinting) {
  std::shared_ptr<hb_font_t>& font = shapers_[hinting];
  if (font) return font.get();
  font.reset(hb_ft_font_create_referenced(face_.get()), hb_font_destroy);
  hb_ft_font_set_load_flags(font.get(), load_flags(hinting));
  return font.get();
}

bool Typeface::is_cursive() {
  if (is_cursive_) return *is_cursive_;
  hb_face_t* face = hb_font_get_face(shaper(Hinting::kNone));
  unsigned count = hb_ot_layout_table_get_feature_tags(face, HB_OT_TAG_GPOS, 0, nullptr, nullptr);
  std::vector<hb_tag_t> tags(count);
  hb_ot_layout_table_get_feature_tags(face, HB_OT_TAG_GPOS, 0, &count, tags.data());
  is_cursive_ = std::ranges::count(tags, HB_TAG('c', 'u', 'r', 's')) > 0;
  return *is_cursive_;
}

std::vector<ShapedGlyph> Typeface::shape(const Cluster& cluster, const Shaping& how) {
  const bool is_bitmap = !fixed_ems().empty();
  const bool is_bare =
      cluster.size() == 1 && (is_bitmap || (how.features.empty() && !is_syllabic(cluster[0])));
  if (!is_bare) return run_shaper(shaper(how.hinting), cluster, how.features, how.language);
  // A lone character is the face's glyph for it, unless the language has a form of its own.
  if (!is_bitmap && !how.language.empty()) {
    hb_font_t* font = shaper(Hinting::kNone);
    std::vector<ShapedGlyph> local = run_shaper(font, cluster, {}, how.language);
    if (local != run_shaper(font, cluster, {}, "")) return local;
  }
  return {{.glyph = glyph_for(cluster[0]), .advance = kSubpixels}};
}

}  // namespace edipc
