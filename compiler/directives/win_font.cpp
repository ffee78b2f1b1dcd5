#include <fmt/core.h>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/font_finder.h"
#include "compiler/directives/definers.h"
#include "support/text.h"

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

FontFace installed_face(Arguments& a, Sources& sources, const std::string& family,
                        FontStyle style) {
  const FoundFont found = find_font(family, style);
  sources.add_input(found.face.file);
  if (!found.substitute.empty()) {
    a.report().warn_once(
        Warning::kFontSubstitute, to_lower(family), a.at(a.statement.arguments[1].span),
        fmt::format(R"("{}" is not installed; using "{}" in its place)", family, found.substitute),
        "install it, or name its file as <file.ttf>");
  }
  return found.face;
}

}  // namespace

void define_win_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                     const FontOptions& fonts, const PictureOptions& pictures) {
  // That 1 is bold and 2 italic is assumed.
  constexpr std::array kStyleLetters = {"N", "B", "I", "BI"};
  std::string label;
  Definition& definition = definitions.define(a.object_id(kind, label), a.place());
  definition.object.label = label;

  FontRequest request{.hinting = fonts.hinting};
  const bool by_file = a.next_is(Expression::Kind::kFile);
  if (by_file) request.face.file = sources.find(a.file(), 1)[0];
  const std::string family = by_file ? request.face.file.stem().string() : a.text("the family");
  const int script = a.number("the script", {-255, 255});
  const int style = a.number("the style", {0, 3});
  request.style = {(style & 1) != 0, (style & 2) != 0};
  request.characters = choose_characters(script, read_ranges(a));
  request.symbols_by_code = script >= 0;
  request.size = a.number("the size", {1, 1000});
  if (!by_file) request.face = installed_face(a, sources, family, request.style);

  const AssetFormat format = a.device().format_of(kind);
  const RleMode rle = pictures.rle;
  definition.export_name =
      fmt::format("{}_{}_{}", family, script_name(script), kStyleLetters[style]);
  definition.win_font = {{request.characters.begin()->first, request.characters.rbegin()->first},
                         request.size};
  Conversion& conversion = definition.conversion;
  conversion.files = {request.face.file};
  conversion.settings = fmt::format("WinFont {} {} {} {} {} {} {}", static_cast<int>(format),
                                    static_cast<int>(rle), request.face.index, script, style,
                                    request.size, static_cast<int>(request.hinting));
  for (const auto& [code, character] : request.characters) {
    conversion.settings += fmt::format(" {}={}", code, static_cast<std::uint32_t>(character));
  }
  conversion.run = [request, format, rle] {
    const RasterFont raster = rasterise(request);
    return ConvertedAsset{encode_asset(format, raster.font, rle), raster.held,
                          describe_missing(raster)};
  };
}

}  // namespace edipc
