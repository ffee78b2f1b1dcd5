#include "compiler/directives/win_font.h"

#include <fmt/core.h>

#include "compiler/directives/asset_origins.h"
#include "compiler/directives/font_arguments.h"
#include "support/text.h"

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

/// What the directive asks for besides the face. Layout files hold its hash, so unlike a cache key
/// it must never change.
std::string recipe_of(const FontRequest& request, int script, int style) {
  std::string text =
      fmt::format("{} {} {} {}", script, style, request.size, static_cast<int>(request.hinting));
  for (const auto& [code, character] : request.characters) {
    text += fmt::format(" {}={}", code, static_cast<std::uint32_t>(character));
  }
  for (const auto& [tag, value] : request.axes) text += fmt::format(" {}:{}", tag, value);
  if (const auto& colours = request.smoothing) {
    text += fmt::format(" {} on {}", to_rgb24(colours->text), to_rgb24(colours->background));
  }
  return text;
}

/// A kept font does not say what its codes stand for, so it is told what was asked for.
void add_characters(Definition& definition, AssetFormat format, const CharacterMap& characters) {
  Conversion& conversion = definition.conversion;
  conversion.settings += fmt::format(" as WinFont {}", definition.export_name);
  for (const auto& [code, character] : characters) {
    conversion.settings += fmt::format(" {}", static_cast<std::uint32_t>(character));
  }
  conversion.run = [run = conversion.run, format, characters] {
    ConvertedAsset font = run();
    const Sprite glyphs = decode_asset(format, font.asset.record);
    for (const auto& [code, character] : characters) {
      if (glyphs.find(code) != nullptr) font.characters[code] = character;
    }
    return font;
  };
}

Conversion drawing_of(const FontRequest& request, AssetFormat format, RleMode rle) {
  const auto draw = [request, format, rle] {
    const RasterFont raster = rasterise(request);
    return ConvertedAsset{encode_asset(format, raster.font, rle), raster.held,
                          describe_missing(raster), raster.baseline};
  };
  return {fmt::format("WinFont {} {} {}", static_cast<int>(format), static_cast<int>(rle),
                      cache_key_of(request)),
          {request.face.file},
          draw};
}

}  // namespace

void define_win_font(Arguments& a, ObjectKind kind, Build& build) {
  constexpr std::array kStyleLetters = {"N", "B", "I", "BI"};
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  Definition& definition = build.definitions.define(id, a.place());
  definition.object.label = label;

  FontRequest request = request_in_force(build.in_force.fonts);
  const bool names_file = a.next_is(Expression::Kind::kFile);
  const NamedFace face = read_face(a, build.sources);
  const int script = a.number("the script", {-255, 255});
  const int style = a.number("the style", {0, 3});
  request.style = style_of(style);
  request.characters = choose_characters(script, read_ranges(a));
  request.symbols_by_code = script >= 0;
  request.size = a.number("the size", {1, 1000});

  definition.export_name =
      fmt::format("{}_{}_{}", face.family, script_name(script), kStyleLetters[style]);
  definition.win_font = {{request.characters.begin()->first, request.characters.rbegin()->first},
                         request.size,
                         script,
                         request.smoothing.has_value()};
  const AssetFormat format = a.device().format_of(kind);
  const std::string recipe = recipe_of(request, script, style);

  // A font that is kept need not be installed, so it is not even looked for.
  KeptAssets* kept = build.options.kept.get();
  AssetOrigin origin =
      origin_of(a, id, fmt::format("WinFont {} {}", to_lower(face.family), recipe));
  origin.source = AssetOrigin::Source::kInstalledFont;
  const auto find_face = [&] { return face.find(request.style, {script, request.size}); };
  if (names_file) origin.files = {find_face().file};
  if (kept != nullptr && kept->settle(a.device(), origin, definition)) {
    add_characters(definition, format, request.characters);
    return;
  }
  request.face = find_face();
  definition.conversion = drawing_of(request, format, build.in_force.pictures.rle);
  if (kept != nullptr && kept->is_survey()) KeptAssets::forgive_failure(a.device(), definition);
}

}  // namespace edipc
