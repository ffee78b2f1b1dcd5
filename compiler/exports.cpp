#include "compiler/exports.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/formats/fxt.h"
#include "assets/pictures/files/picture_files.h"
#include "assets/pictures/sheet.h"
#include "assets/standins/standins.h"
#include "backends/c_header.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string safe_name(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  std::string name(text.substr(0, kLongest));
  const auto unsafe = [](unsigned char c) {
    return c < 0x80 && std::isalnum(c) == 0 && c != ' ' && c != '-';
  };
  std::ranges::replace_if(name, unsafe, '_');
  return name;
}

/// "Font9", "Macro_5" or "Macro_5_Page_1".
std::string numbered_name(ObjectId id, std::string_view separator) {
  std::string name(names_of(id.kind).directive);
  if (!is_system_macro(id.kind)) name += fmt::format("{}{}", separator, id.number);
  return id.page == Page{} ? name : fmt::format("{}_Page_{}", name, number_of(id.page));
}

// Macros that share a file name share its header. Only the first has the binary file's bare name.
void export_macro(const Definition& macro, std::map<std::string, Bytes>& files) {
  const ExportSettings& settings = macro.exports;
  const std::string own = numbered_name(macro.object.id, "_");
  const Path given = settings.macro_file.substr(settings.macro_file.find_last_of("\\/") + 1);
  const std::string stem = given.empty() ? own : safe_name(given.stem().string());
  if ((settings.macros & ExportSettings::kHeader) != 0) {
    append(files[stem + ".h"], write_macro_header(own, settings.c_type, macro.object.bytes));
  }
  if ((settings.macros & ExportSettings::kBinary) != 0) {
    std::string name = stem + ".bin";
    if (files.contains(name)) name = fmt::format("{}_{}.bin", stem, own);
    files[name] = macro.object.bytes;
  }
}

std::string width_table(const Definition& font, const Sprite& glyphs) {
  std::string text =
      fmt::format("{} from {}: {} dots high, codes {}..{}, {} bytes\n", describe(font.object.id),
                  printable(font.export_name), glyphs.extent().height, glyphs.first, glyphs.last(),
                  font.converted->asset.record.size());
  int column = 0;
  for (int code = glyphs.first; code <= glyphs.last(); ++code) {
    const Frame* glyph = glyphs.find(code);
    if (glyph == nullptr) continue;
    const char shown = code >= ' ' && code <= '~' ? static_cast<char>(code) : '.';
    text += fmt::format("  {:3}:'{}'={:3}", code, shown, glyph->size.width);
    ++column;
    if (column % font.exports.width_columns == 0) text += '\n';
  }
  return text + (text.ends_with('\n') ? "\n" : "\n\n");
}

void export_asset(const Device& device, const Definition& asset, Exports& result) {
  const ExportSettings& settings = asset.exports;
  const ObjectId id = asset.object.id;
  const bool font = id.kind == ObjectKind::kFont;
  const auto sheet_bit = font ? ExportSettings::kFontSheets : ExportSettings::kAnimationSheets;
  const bool sheet = (settings.overviews & sheet_bit) != 0;
  const bool fxt = settings.win_fonts && asset.win_font && !asset.win_font->smooth;
  const bool widths = font && settings.width_columns > 0;
  if (!sheet && !fxt && !widths) return;

  const Sprite sprite = decode_asset(device.format_of(id.kind), asset.converted->asset.record);
  Range codes{sprite.first, sprite.last()};
  if (asset.win_font) codes = asset.win_font->codes;
  std::string stem = fmt::format("{}_{}_{}-{}", numbered_name(id, ""), safe_name(asset.export_name),
                                 codes.min, codes.max);
  if (asset.win_font) stem += fmt::format("_{}", asset.win_font->size);
  if (sheet) result.files[stem + ".bmp"] = write_bmp(overview_sheet(sprite, standins::font("6x8")));
  if (fxt) result.files[stem + ".fxt"] = to_bytes(write_fxt(sprite));
  if (widths) result.log += width_table(asset, sprite);
}

}  // namespace

Exports make_exports(const Definitions& definitions, Reporter& report) {
  Exports exports;
  for (const Definition& definition : definitions.in_source_order()) {
    const ObjectKind kind = definition.object.id.kind;
    if (definition.replaced) continue;
    try {
      if (is_macro(kind) && !definition.object.bytes.empty())
        export_macro(definition, exports.files);
      if (kind == ObjectKind::kFont || kind == ObjectKind::kAnimation) {
        export_asset(*definitions.device(), definition, exports);
      }
    } catch (const InputError& error) {
      report.error(definition.place, fmt::format("cannot export this: {}", error.what()));
    }
  }
  return exports;
}

}  // namespace edipc
