// Directives that name asset files.
#include <fmt/core.h>

#include "assets/drawn.h"
#include "assets/gauges/gauge_file.h"
#include "assets/option_table.h"
#include "compiler/directives/asset_origins.h"
#include "compiler/directives/definers.h"
#include "compiler/gauge_context.h"
#include "compiler/sources/default_includes.h"
#include "support/text.h"

namespace edipc {
namespace {

using enum ObjectKind;

bool is_glyph_tile(AssetFormat format) {
  return format == AssetFormat::kGlyphBorder || format == AssetFormat::kGlyphPattern;
}

// Without a number, every glyph of the file is taken, under its code.
void define_glyph_tiles(Arguments& a, ObjectKind kind, Build& build) {
  std::string label;
  std::optional<ObjectId> only;
  if (!a.next_is(Expression::Kind::kFile)) only = a.object_id(kind, label);
  const Expression& name = a.file();
  const Path path = build.sources.find(name, 1)[0];
  const std::map<int, Asset> tiles = convert_glyph_tiles(a.device().format_of(kind), {path});
  if (only && tiles.size() > 1 && !tiles.contains(only->number)) {
    throw SourceError(name.span,
                      fmt::format("{} has no glyph with the code {}", path.string(), only->number));
  }
  for (const auto& [code, asset] : tiles) {
    if (only && tiles.size() > 1 && code != only->number) continue;
    const ObjectId id = only.value_or(ObjectId{kind, code});
    Definition& definition = build.definitions.define(id, a.place());
    definition.converted = std::make_shared<ConvertedAsset>(ConvertedAsset{asset});
    if (!build.options.kept) continue;
    AssetOrigin origin = origin_of(a, id, fmt::format("glyph {} of {}", code, name.text));
    origin.files = {path};
    build.options.kept->settle(a.device(), std::move(origin), definition);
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

Rgba read_drawn_colour(Arguments& a, std::string_view what) {
  const bool literal = a.next_is(Expression::Kind::kNumber);
  const int value = a.number(what, {0, 0xFFFFFF});
  if (literal || !gauges::is_colour_number(value)) return from_rgb24(value);
  throw SourceError(
      a.statement.span,
      fmt::format("{} is {}, which numbers one of the display's colours", what, value),
      "this takes $RRGGBB, as in $33425E");
}

/// `Border: 1, $33425E, 8, $4A5A78`, after its number.
std::shared_ptr<const ConvertedAsset> draw_border_as_given(Arguments& a,
                                                           const PictureOptions& pictures) {
  DrawnBorder border{.matte = pictures.matte};
  border.colour = read_drawn_colour(a, "the colour");
  border.radius = a.number("the radius", {0, DrawnBorder::kLargestRadius});
  if (a.remaining() > 0) border.pressed = read_drawn_colour(a, "the pressed colour");
  return std::make_shared<ConvertedAsset>(ConvertedAsset{draw_border_asset(border)});
}

/// `Button: 1, 52,28, $33425E, $38BDF8, $FFFFFF`, after its number.
std::shared_ptr<const ConvertedAsset> draw_switch_as_given(Arguments& a,
                                                           const PictureOptions& pictures) {
  constexpr int kSmallestSide = 4;
  const Size screen = a.device().screen;
  const Range sides{kSmallestSide, std::max(screen.width, screen.height)};
  DrawnSwitch drawn{.matte = pictures.matte};
  drawn.size.width = a.number("the width", sides);
  drawn.size.height = a.number("the height", sides);
  drawn.off = read_drawn_colour(a, "the colour for off");
  drawn.on = read_drawn_colour(a, "the colour for on");
  drawn.knob = read_drawn_colour(a, "the knob's colour");
  return std::make_shared<ConvertedAsset>(ConvertedAsset{draw_switch_asset(drawn)});
}

/// The gauge is read at once, since constants may change before it is drawn.
Conversion gauge_conversion(Build& build, const AssetFile& file, Span span) {
  const PictureOptions& pictures = build.in_force.pictures;
  const gauges::Context source = gauge_context(build, span);
  Conversion conversion;
  conversion.settings = fmt::format("gauge {} {}", source.encoding, changed_options(pictures));
  gauges::Context recording = source;
  recording.evaluate = [&](const std::string& expression) {
    const int value = source.evaluate(expression);
    conversion.settings += fmt::format("{} ", value);
    return value;
  };
  const gauges::GaugeFile read = gauges::read_gauge_file(file, recording);
  conversion.files = read.gauge.files();
  conversion.settings += as_text(file.built_in);
  if (file.built_in.empty()) conversion.files.insert(conversion.files.begin(), file.path);
  for (const Path& part : conversion.files) build.sources.add_input(part);
  conversion.run = [read, pictures] {
    return ConvertedAsset{gauges::convert_gauge(read, pictures)};
  };
  return conversion;
}

void define_stand_in(Arguments& a, Build& build, Definition& definition) {
  const ObjectId id = definition.object.id;
  const AssetFile file = stand_in_file(a.device(), id);
  definition.export_name = file.path.stem().string() + to_upper(file.path.extension().string());
  definition.conversion = file_conversion(a.device().format_of(id.kind), {file}, {});
  if (build.options.kept) {
    AssetOrigin origin = origin_of(a, id, "stand-in for " + describe(id));
    origin.source = AssetOrigin::Source::kStandIn;
    if (build.options.kept->settle(a.device(), std::move(origin), definition)) return;
  }
  // Without a place it was not the user who asked for the include.
  const Place& include = build.sources.current().included_from;
  if (include.file == nullptr) return;
  build.report.warn_once(Warning::kStandIns, "", include,
                         "the vendor's default includes were not found, so edipc's stand-in "
                         "fonts and artwork are used",
                         "to use the originals, name the folder that holds them with -I, or take "
                         "them from the vendor's build with `edipc adopt`");
}

void define_from_files(Arguments& a, Build& build, Definition& definition) {
  const ObjectKind kind = definition.object.id.kind;
  const KindSupport& support = a.device().kinds.at(kind);
  std::vector<AssetFile> files = read_file_names(a, build.sources, support, kind);
  const Path first = files[0].path;
  definition.export_name = first.stem().string() + to_upper(first.extension().string());
  definition.place.span.begin = a.statement.arguments[1].span.begin;
  if (kind == kInstrument && files.size() == 1 && gauges::is_gauge_name(first)) {
    definition.conversion = gauge_conversion(build, files[0], definition.place.span);
    return;
  }
  std::optional<AssetOrigin> origin;
  if (build.options.kept) origin = origin_of_files(a, build, definition.object.id, files);
  definition.conversion =
      file_conversion(support.format, std::move(files), build.in_force.pictures);
  if (origin) build.options.kept->settle(a.device(), std::move(*origin), definition);
}

void define_asset(Arguments& a, ObjectKind kind, Build& build) {
  const PictureOptions& pictures = build.in_force.pictures;
  const KindSupport& support = require_kind(a.device(), kind, a.statement.name_span);
  if (is_glyph_tile(support.format)) return define_glyph_tiles(a, kind, build);
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  // Defined even if its files are missing, so that its uses add no errors.
  Definition& definition = build.definitions.define(id, a.place());
  definition.object.label = label;
  const bool no_file = a.remaining() > 0 && !a.next_is(Expression::Kind::kFile) &&
                       !a.next_is(Expression::Kind::kText);
  if (support.format == AssetFormat::kG16Button && no_file) {
    definition.converted = draw_switch_as_given(a, pictures);
    return;
  }
  if (support.format == AssetFormat::kBorder && no_file) {
    definition.converted = draw_border_as_given(a, pictures);
    return;
  }
  if (build.sources.current().built_in && a.remaining() == 0) {
    define_stand_in(a, build, definition);
  } else if (!takes_place_of_missing_files(a, build, definition)) {
    define_from_files(a, build, definition);
  }
}

// clang-format off
constexpr auto kAssetDirectives = std::to_array<Directive>({
  {"Font", "nr[page], <file>", "Store an FXT, G16 or FH7 font", with_parts<define_asset>, kFont},
  {"Picture", "nr[page], <file>", "Store a picture; the eDIP320 takes a second one as its mask, blink or pressed form", with_parts<define_asset>, kPicture},
  {"Button", "nr[page], <file>, [<pressed>]", "Store the look of a key; or on a TFT draw a switch, as in Button: nr, width, height, off, on, knob, with colours as $RRGGBB", with_parts<define_asset>, kButton},
  {"Border", "nr[page], <file>, [<pressed>]", "Store a border of 24x24 dots; or draw one, as in Border: nr, $RRGGBB, radius, [pressed $RRGGBB]", with_parts<define_asset>, kBorder},
  {"Pattern", "nr[page], <file>", "Store a fill pattern of 8x8 dots", with_parts<define_asset>, kPattern},
  {"Animation", "nr[page], <files>", "Store a GIF or G16 animation, or a series of pictures", with_parts<define_asset>, kAnimation},
  {"Instrument", "nr[page], <files>", "Store a .gauge or I16 instrument, or a background and a series of pictures", with_parts<define_asset>, kInstrument},
});
// clang-format on

}  // namespace

std::span<const Directive> asset_directives() { return kAssetDirectives; }

}  // namespace edipc
