// Directives that draw fonts from typefaces.
#include <fmt/core.h>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/font_finder.h"
#include "compiler/directives/definers.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

// In `32-127 + $F058` the minus makes a range and the plus joins two. Arithmetic needs brackets.
void add_ranges(Arguments& a, const Expression& e, std::vector<CodeRange>& ranges) {
  const bool joins = e.kind == Expression::Kind::kBinary && (e.text == "+" || e.text == "-");
  if (joins) add_ranges(a, e.operands[0], ranges);
  const int value = a.value_of(joins ? e.operands[1] : e);
  if (!joins || e.text == "+") {
    ranges.push_back({value, value});
  } else if (ranges.back().first == ranges.back().last) {
    ranges.back().last = value;
  } else {
    throw SourceError(e.span, "a range has only two ends",
                      "join ranges with +, as in 32-127 + 160-255");
  }
}

std::vector<CodeRange> read_ranges(Arguments& a) {
  std::vector<CodeRange> ranges;
  add_ranges(a, a.next("the range of characters"), ranges);
  // The older form: first, last.
  if (a.remaining() == 2 && ranges.size() == 1 && ranges[0].first == ranges[0].last) {
    ranges[0].last = a.number("the last character");
  }
  return ranges;
}

/// A file or an installed family, which gives a face once the style is known.
struct NamedFace {
  std::string family;
  std::function<FontFace(FontStyle)> in_style;
};

NamedFace read_face(Arguments& a, Sources& sources) {
  if (a.next_is(Expression::Kind::kFile)) {
    const Path file = sources.find(a.file(), 1)[0];
    return {file.stem().string(), [file](FontStyle /*style*/) { return FontFace{file}; }};
  }
  const std::size_t index = a.statement.arguments.size() - a.remaining();
  const std::string family = a.text("the family");
  return {family, [family, &sources, &report = a.report(),
                   place = a.at(a.statement.arguments[index].span)](FontStyle style) {
            const FoundFont found = find_font(family, style);
            if (found.face.built_in.empty()) sources.add_input(found.face.file);
            if (!found.substitute.empty()) {
              report.warn_once(Warning::kFontSubstitute, to_lower(family), place,
                               fmt::format(R"("{}" is not installed; using "{}" in its place)",
                                           family, found.substitute),
                               "install it, or name its file as <file.ttf>");
            }
            return found.face;
          }};
}

// That 1 is bold and 2 italic is assumed.
FontStyle style_of(int number) { return {(number & 1) != 0, (number & 2) != 0}; }

FontRequest request_in_force(const FontOptions& fonts) {
  return {.hinting = fonts.hinting, .axes = fonts.axes, .smoothing = fonts.smoothing};
}

void define_win_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                     const FontOptions& fonts, const PictureOptions& pictures) {
  constexpr std::array kStyleLetters = {"N", "B", "I", "BI"};
  std::string label;
  Definition& definition = definitions.define(a.object_id(kind, label), a.place());
  definition.object.label = label;

  FontRequest request = request_in_force(fonts);
  const auto [family, face_in_style] = read_face(a, sources);
  const int script = a.number("the script", {-255, 255});
  const int style = a.number("the style", {0, 3});
  request.style = style_of(style);
  request.characters = choose_characters(script, read_ranges(a));
  request.symbols_by_code = script >= 0;
  request.size = a.number("the size", {1, 1000});
  request.face = face_in_style(request.style);

  const AssetFormat format = a.device().format_of(kind);
  const RleMode rle = pictures.rle;
  definition.export_name =
      fmt::format("{}_{}_{}", family, script_name(script), kStyleLetters[style]);
  definition.win_font = {{request.characters.begin()->first, request.characters.rbegin()->first},
                         request.size,
                         script,
                         fonts.smoothing.has_value()};
  Conversion& conversion = definition.conversion;
  conversion.files = {request.face.file};
  conversion.settings = fmt::format("WinFont {} {} {} {} {} {} {}", static_cast<int>(format),
                                    static_cast<int>(rle), request.face.index, script, style,
                                    request.size, static_cast<int>(request.hinting));
  for (const auto& [code, character] : request.characters) {
    conversion.settings += fmt::format(" {}={}", code, static_cast<std::uint32_t>(character));
  }
  for (const auto& [tag, value] : fonts.axes)
    conversion.settings += fmt::format(" {}:{}", tag, value);
  if (const auto& colours = fonts.smoothing)
    conversion.settings +=
        fmt::format(" {} on {}", to_rgb24(colours->text), to_rgb24(colours->background));
  conversion.run = [request, format, rle] {
    const RasterFont raster = rasterise(request);
    return ConvertedAsset{encode_asset(format, raster.font, rle), raster.held,
                          describe_missing(raster), raster.baseline};
  };
}

void define_text_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                      const FontOptions& fonts, const PictureOptions& pictures) {
  std::string label;
  Definition& definition = definitions.define(a.object_id(kind, label), a.place());
  definition.object.label = label;
  TextFontRequest request{.main = request_in_force(fonts), .features = fonts.features};
  const NamedFace face = read_face(a, sources);
  request.main.size = a.number("the em", {1, 1000});
  if (a.remaining() > 0) request.main.style = style_of(a.number("the style", {0, 3}));
  request.main.face = face.in_style(request.main.style);
  for (const auto& fallback : fonts.fallbacks)
    request.fallbacks.push_back(fallback(request.main.style));
  definition.export_name = face.family;
  definition.text_font =
      std::make_shared<TextFontRecipe>(TextFontRecipe{std::move(request), pictures.rle});
}

void declare_host_text(Arguments& a, ObjectKind kind, Definitions& definitions) {
  constexpr int kLongestRange = 1000;
  const bool paged = a.next_is(Expression::Kind::kPaged);
  std::string label;
  const ObjectId id = a.object_id(kind, label);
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
  while (a.remaining() > 0) fonts.fallbacks.push_back(read_face(a, sources).in_style);
}

void set_axes(Arguments& a, FontOptions& fonts) {
  fonts.axes = parse_axes(a.remaining() > 0 ? a.text("the axes") : "");
}

void set_features(Arguments& a, FontOptions& fonts) {
  fonts.features = parse_features(a.remaining() > 0 ? a.text("the features") : "");
}

// clang-format off
constexpr auto kFontDirectives = std::to_array<Directive>({
  {"TextFont", "nr[page], \"family\" or <file>, em, [style]", "Store the characters that the project's texts show in this font", with_parts<define_text_font>, ObjectKind::kFont},
  {"WinFont", "nr[page], \"family\" or <file>, script, style, ranges, size", "Store characters of a TrueType or other font", with_parts<define_win_font>, ObjectKind::kFont},
  {"HostText", "nr[page], \"text\" or ranges", "Make a TextFont hold characters that only the host sends", with_parts<declare_host_text>, ObjectKind::kFont},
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
