#include "compiler/directives/win_font.h"

#include <fmt/core.h>

#include "compiler/directives/font_arguments.h"

namespace edipc {
namespace {

std::vector<CodeRange> read_ranges(Arguments& a) {
  std::vector<CodeRange> ranges;
  add_ranges(a, a.next("the range of characters"), ranges);
  // The older form: first, last.
  if (a.remaining() == 2 && ranges.size() == 1 && ranges[0].first == ranges[0].last) {
    ranges[0].last = a.number("the last character");
  }
  return ranges;
}

}  // namespace

void define_win_font(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                     const FontOptions& fonts, const PictureOptions& pictures) {
  constexpr std::array kStyleLetters = {"N", "B", "I", "BI"};
  std::string label;
  Definition& definition = definitions.define(a.object_id(kind, label), a.place());
  definition.object.label = label;

  FontRequest request = request_in_force(fonts);
  const auto [family, find_face] = read_face(a, sources);
  const int script = a.number("the script", {-255, 255});
  const int style = a.number("the style", {0, 3});
  request.style = style_of(style);
  request.characters = choose_characters(script, read_ranges(a));
  request.symbols_by_code = script >= 0;
  request.size = a.number("the size", {1, 1000});
  request.face = find_face(request.style, {script, request.size});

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
  conversion.settings = fmt::format("WinFont {} {} {}", static_cast<int>(format),
                                    static_cast<int>(rle), cache_key_of(request));
  conversion.run = [request, format, rle] {
    const RasterFont raster = rasterise(request);
    return ConvertedAsset{encode_asset(format, raster.font, rle), raster.held,
                          describe_missing(raster), raster.baseline};
  };
}

}  // namespace edipc
