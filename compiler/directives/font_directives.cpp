// Directives that draw fonts from typefaces.
#include <fmt/core.h>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/text_font.h"
#include "compiler/directives/definers.h"
#include "compiler/directives/font_arguments.h"
#include "compiler/directives/table_headings.h"
#include "compiler/directives/win_font.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

void define_text_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                      const FontOptions& fonts, const PictureOptions& pictures) {
  std::string label;
  Definition& definition = definitions.define(a.object_id(kind, label), a.place());
  definition.object.label = label;
  TextFontRequest request{.main = request_in_force(fonts), .features = fonts.features};
  const NamedFace face = read_face(a, sources);
  request.main.size = a.number("the em", {1, 1000});
  if (a.remaining() > 0) request.main.style = style_of(a.number("the style", {0, 3}));
  const BitmapWish bitmap{.size = request.main.size};
  request.main.face = face.find(request.main.style, bitmap);
  for (const auto& fallback : fonts.fallbacks)
    request.fallbacks.push_back(fallback(request.main.style, bitmap));
  definition.export_name = face.family;
  definition.text_font = std::make_shared<TextFontRecipe>(
      TextFontRecipe{ClusterPainter(std::move(request)), pictures.rle, fonts.takes_spares});
}

void declare_host_text(Arguments& a, ObjectKind kind, Definitions& definitions) {
  constexpr int kLongestRange = 1000;
  const bool paged = a.next_is(Expression::Kind::kPaged);
  const ObjectId id = a.object_reference(kind);
  std::u32string characters;
  do {
    // A line break keeps each part from joining the next.
    if (a.next_is(Expression::Kind::kText)) {
      characters += to_utf32(a.text("the text")) + U'\n';
      continue;
    }
    std::vector<CodeRange> ranges;
    const Expression& given = a.next("the text");
    add_ranges(a, given, ranges);
    for (const auto [first, last] : ranges) {
      if (first < ' ' || first > last || last > 0x10FFFF || last - first >= kLongestRange ||
          characters.size() > limits::kStringValues)
        throw SourceError(
            given.span,
            fmt::format("{}-{} is not a range of Unicode characters that a font could hold", first,
                        last));
      for (int c = first; c <= last; ++c) characters += {static_cast<char32_t>(c), U'\n'};
    }
  } while (a.remaining() > 0);
  definitions.declare(
      {id.number, paged ? std::optional(id.page) : std::nullopt, characters, a.place()});
}

void set_hinting(Arguments& a, FontOptions& fonts) {
  fonts.hinting = static_cast<Hinting>(a.number("the hinting", {0, 3}));
}

void set_smoothing(Arguments& a, FontOptions& fonts) {
  const int text = a.number("the text's colour", {0, 0xFFFFFF});
  if (text == 0 && a.remaining() == 0) return fonts.smoothing.reset();
  const int background = a.number("the background's colour", {0, 0xFFFFFF});
  if (a.device().colours != ColourModel::kHighColour) {
    throw SourceError(
        a.statement.name_span,
        fmt::format("the {} has no colour fonts, so it cannot show smooth text", a.device().name));
  }
  fonts.smoothing = {from_rgb24(text), from_rgb24(background)};
}

void set_fallbacks(Arguments& a, Sources& sources, FontOptions& fonts) {
  fonts.fallbacks.clear();
  while (a.remaining() > 0) fonts.fallbacks.push_back(read_face(a, sources).find);
}

void set_axes(Arguments& a, FontOptions& fonts) {
  fonts.axes = parse_axes(a.remaining() > 0 ? a.text("the axes") : "");
}

void set_features(Arguments& a, FontOptions& fonts) {
  fonts.features = parse_features(a.remaining() > 0 ? a.text("the features") : "");
}

void set_wrapping(Arguments& a, FontOptions& fonts) {
  fonts.wraps = a.number("the value", {0, 1}) == 1;
}

void set_spares(Arguments& a, FontOptions& fonts) {
  fonts.takes_spares = a.number("the value", {0, 1}) == 1;
}

void set_page_language(Arguments& a, Definitions& definitions) {
  const auto page = static_cast<Page>(a.number("the page", {0, kPageCount - 1}));
  const std::string tag = a.text("the language's tag");
  if (!is_language_tag(tag)) {
    throw SourceError(a.statement.span, fmt::format("'{}' is not a language's tag", printable(tag)),
                      R"(write one such as "sr" or "zh-Hant")");
  }
  definitions.set_language(page, {tag, tag});
}

// clang-format off
constexpr auto kFontDirectives = std::to_array<Directive>({
  {"TextFont", "nr[page], \"family\" or <file>, em, [style]", "Store the characters that the project's texts show in this font", with_parts<define_text_font>, ObjectKind::kFont},
  {"WinFont", "nr[page], \"family\" or <file>, script, style, ranges, size", "Store characters of a TrueType or other font", with_parts<define_win_font>, ObjectKind::kFont},
  {"HostText", "nr[page], \"text\" or ranges", "Make a TextFont hold characters that only the host sends", with_parts<declare_host_text>, ObjectKind::kFont},
  {"Wrap", "0..1", "Break the following #ZB texts and key labels into lines that fit, on each page", with_parts<set_wrapping>},
  {"PageLanguage", "page, \"tag\"", "Draw a page's letters as this language does, such as sr or mr", with_parts<set_page_language>},
  {"SpareGlyphs", "0..1", "With 0, the following TextFonts hold only what the macros are seen to show in them", with_parts<set_spares>},
  {"Smoothing", "text, background", "Blend the following fonts' edges between two colours as $RRGGBB; 0 alone ends it", with_parts<set_smoothing>},
  {"FontFallback", "[\"family\" or <file>]…", "The following TextFonts take what their typeface lacks from these", with_parts<set_fallbacks>},
  {"FontAxes", "[\"wght=600, …\"]", "Set the axes of the following variable fonts", with_parts<set_axes>},
  {"FontFeatures", "[\"tnum, …\"]", "Choose OpenType features for the following TextFonts", with_parts<set_features>},
  {"Hinting", "0..3", "Hint the following fonts: 0 by their own rules, 1 automatically, 2 lightly, 3 not", with_parts<set_hinting>},
});
// clang-format on

}  // namespace

std::span<const Directive> font_directives() { return kFontDirectives; }

}  // namespace edipc
