#include "backends/images/extract.h"

#include <fmt/core.h>

#include "assets/formats/fxt.h"
#include "assets/formats/instrument.h"
#include "assets/pictures/files/picture_files.h"
#include "backends/bytecode/disassemble.h"
#include "support/error.h"
#include "support/parallel.h"

namespace edipc {
namespace {

using Files = std::vector<AssetFile>;

// What the extracted source sets: no shrinking and no dithering.
constexpr std::string_view kOptionLines = "MaxSize: 65535,65535,1\nDithering: 0\n";
const PictureOptions kOptions{.dithering = Dithering::kNone};

Files as_pngs(const std::string& stem, AssetFormat format, ByteView record, const Sprite& sprite) {
  const auto pictures = format == AssetFormat::kInstrument ? instrument_views(decode_i16(record))
                                                           : to_pictures(sprite);
  Files files;
  for (const Picture& picture : pictures) {
    const bool series = format == AssetFormat::kInstrument || format == AssetFormat::kG16Animation;
    std::string suffix = files.empty() ? "" : "_second";
    if (series) suffix = fmt::format("/{:03}", files.size());
    files.push_back({fmt::format("{}{}.png", stem, suffix), write_png(picture)});
  }
  return files;
}

AssetFile as_stored(const std::string& stem, AssetFormat format, const Object& object,
                    const Sprite& sprite) {
  if (format == AssetFormat::kInstrument) return {stem + ".I16", i16_file(object.bytes)};
  if (format == AssetFormat::kPattern || format == AssetFormat::kBorder)
    return {stem + ".G16", encode_g16(sprite)};
  if (format == AssetFormat::kFh7Font) return {stem + ".FH7", object.bytes};
  return {stem + (is_g16(object.bytes) ? ".G16" : ".BH7"), object.bytes};
}

/// Files that people can edit, if they give the same bytes again; else the display's own format.
Files files_for(const Device& device, const Object& object) {
  const KindSupport& support = device.kinds.at(object.id.kind);
  const AssetFormat format = support.format;
  const std::string stem =
      fmt::format("{}s/{}", names_of(object.id.kind).noun, identifier_for(object.id));
  Sprite sprite = decode_asset(format, object.bytes);
  if (format == AssetFormat::kGlyphBorder || format == AssetFormat::kGlyphPattern) {
    sprite.first = object.id.number;
    return {{stem + ".FXT", to_bytes(write_fxt(sprite))}};
  }
  try {
    Files files = object.id.kind == ObjectKind::kFont
                      ? Files{{stem + ".FXT", to_bytes(write_fxt(sprite))}}
                      : as_pngs(stem, format, object.bytes, sprite);
    if (format == AssetFormat::kBlh ||
        (files.size() <= support.most_files &&
         convert_asset(format, files, kOptions).record == object.bytes)) {
      return files;
    }
  } catch (const InputError&) {
    // It has no such form: a colour font, say.
  }
  return {as_stored(stem, format, object, sprite)};
}

std::string file_arguments(const Files& files) {
  if (files[0].path.stem() == "000") {
    return fmt::format("<{}>", (files[0].path.parent_path() / "???.png").generic_string());
  }
  std::string text;
  for (const AssetFile& file : files) {
    text += fmt::format("{}<{}>", text.empty() ? "" : ",", file.path.generic_string());
  }
  return text;
}

}  // namespace

std::map<Path, Bytes> extract_project(const Program& program) {
  const Device& device = *program.device;
  std::vector<Files> assets(program.objects.size());
  parallel_for(assets.size(), [&](std::size_t i) {
    const Object& object = program.objects[i];
    if (!is_asset(object.id.kind) || object.bytes.empty()) return;
    assets[i] = naming_file(
        fmt::format("{} at address ${:X}", describe(object.id), offset_of(object.address)),
        [&] { return files_for(device, object); });
  });

  std::map<Path, Bytes> project;
  std::string source =
      fmt::format("{} {}\n\n{}", device.name, quote_bytes(program.title), kOptionLines);
  if (program.share_identical) source += "ShareObjects: 1\n";
  std::optional<ObjectKind> previous;
  for (std::size_t i = 0; i < assets.size(); ++i) {
    const Object& object = program.objects[i];
    const bool macro = is_macro(object.id.kind);
    if (previous != object.id.kind || macro) source += '\n';
    previous = object.id.kind;
    source += directive_for(object.id);
    if (!assets[i].empty()) source += fmt::format(" {}", file_arguments(assets[i]));
    if (is_asset(object.id.kind) && assets[i].empty()) {
      source += fmt::format(" <kept/{}>  ; no file: the layout file has its bytes",
                            identifier_for(object.id));
    }
    for (const std::string& line : source_lines(device, object)) {
      source += fmt::format("{}{}", macro ? "\n  " : " ", line);
    }
    source += '\n';
    for (AssetFile& file : assets[i]) project[file.path] = std::move(file.built_in);
  }
  project[kExtractedSource] = to_bytes(source);
  return project;
}

}  // namespace edipc
