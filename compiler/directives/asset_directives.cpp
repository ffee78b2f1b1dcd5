// Directives that name asset files.
#include <fmt/core.h>

#include "compiler/directives/definers.h"
#include "compiler/sources/default_includes.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum ObjectKind;

bool is_glyph_tile(AssetFormat format) {
  return format == AssetFormat::kGlyphBorder || format == AssetFormat::kGlyphPattern;
}

// Without a number, every glyph of the file is taken, under its code.
void define_glyph_tiles(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions) {
  std::string label;
  std::optional<ObjectId> only;
  if (!a.next_is(Expression::Kind::kFile)) only = a.object_id(kind, label);
  const Expression& name = a.file();
  const Path path = sources.find(name, 1)[0];
  const std::map<int, Asset> tiles = convert_glyph_tiles(a.device().format_of(kind), {path});
  if (only && tiles.size() > 1 && !tiles.contains(only->number)) {
    throw SourceError(name.span,
                      fmt::format("{} has no glyph with the code {}", path.string(), only->number));
  }
  for (const auto& [code, asset] : tiles) {
    if (only && tiles.size() > 1 && code != only->number) continue;
    definitions.define(only.value_or(ObjectId{kind, code}), a.place()).converted =
        std::make_shared<ConvertedAsset>(ConvertedAsset{asset});
  }
}

std::vector<AssetFile> read_file_names(Arguments& a, Sources& sources, const KindSupport& support,
                                       ObjectKind kind) {
  std::vector<AssetFile> files;
  do {
    const Expression& name = a.file();
    for (Path& path : sources.find(name, SIZE_MAX)) files.push_back({std::move(path)});
    if (files.size() <= support.most_files) continue;
    if (!support.refusal.empty()) throw SourceError(name.span, std::string(support.refusal));
    throw SourceError(name.span,
                      fmt::format("{}s of the {} take at most {} file{}, but this makes {}",
                                  names_of(kind).noun, a.device().name, support.most_files,
                                  support.most_files == 1 ? "" : "s", files.size()));
  } while (a.remaining() > 0);
  return files;
}

void define_asset(Arguments& a, ObjectKind kind, Sources& sources, Definitions& definitions,
                  const PictureOptions& pictures) {
  const KindSupport& support = require_kind(a.device(), kind, a.statement.name_span);
  if (is_glyph_tile(support.format)) return define_glyph_tiles(a, kind, sources, definitions);
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  // Defined even if its files are missing, so that its uses add no errors.
  Definition& definition = definitions.define(id, a.place());
  definition.object.label = label;
  const bool stand_in = sources.current().built_in;
  std::vector<AssetFile> files = stand_in ? std::vector{stand_in_file(a.device(), id)}
                                          : read_file_names(a, sources, support, kind);
  const Path& first = files[0].path;
  definition.export_name = first.stem().string() + to_upper(first.extension().string());
  if (!stand_in) definition.place.span.begin = a.statement.arguments[1].span.begin;
  const std::vector<Path> parts = files_named_by(first);
  definition.conversion =
      file_conversion(support.format, std::move(files), stand_in ? PictureOptions() : pictures);
  for (const Path& part : parts) sources.add_input(definition.conversion.files.emplace_back(part));
}

// clang-format off
constexpr auto kAssetDirectives = std::to_array<Directive>({
  {"Font", "nr[page], <file>", "Store an FXT, G16 or FH7 font", with_parts<define_asset>, kFont},
  
  {"Picture", "nr[page], <file>", "Store a picture; the eDIP320 takes a second one as its mask, blink or pressed form", with_parts<define_asset>, kPicture},
  {"Button", "nr[page], <file>, [<pressed>]", "Store the look of a key", with_parts<define_asset>, kButton},
  {"Border", "nr[page], <file>, [<pressed>]", "Store a border of 24x24 dots", with_parts<define_asset>, kBorder},
  {"Pattern", "nr[page], <file>", "Store a fill pattern of 8x8 dots", with_parts<define_asset>, kPattern},
  {"Animation", "nr[page], <files>", "Store a GIF or G16 animation, or a series of pictures", with_parts<define_asset>, kAnimation},
  {"Instrument", "nr[page], <files>", "Store a .gauge or I16 instrument, or a background and a series of pictures", with_parts<define_asset>, kInstrument},
});
// clang-format on

}  // namespace

std::span<const Directive> asset_directives() { return kAssetDirectives; }

}  // namespace edipc
