#include "compiler/default_includes.h"

#include <fmt/core.h>

#include "assets/mono_formats.h"
#include "assets/standins/standins.h"
#include "compiler/reader.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr std::string_view kConstants = "default_constant.kmi";

std::string numbered(std::string_view names, int first, std::string_view prefix = "") {
  std::string text;
  for (const std::string_view name : split(names, ' '))
    text += fmt::format("{}{} = {}\n", prefix, name, first++);
  return text;
}

std::string constants(const Device& device) {
  std::string text = fmt::format(
      "CodeTable: 1\n'€äöüÄÖÜß' = 128,$84,$94,$81,$8E,$99,$9A,$E1\n"
      "XPIXEL = {}\nYPIXEL = {}\nXMAX = XPIXEL-1\nYMAX = YPIXEL-1\nESC = 27\nCR = 13\nLF = 10\nFF "
      "= 12\n{}",
      device.screen.width, device.screen.height, numbered("W0 W90 W180 W270", 0));
  if (device.colours == ColourModel::kMonochrome) {
    return text + numbered("AUS EIN", 0) + numbered("SET DELETE INVERS REPLACE INVREPL", 1) +
           numbered("NOBLINK BLINKONOFF BLINKINVERS", 0);
  }
  constexpr std::string_view kAnalogEvents =
      "CHANGE DEC INC LOWER1 HIGHER1 LOWER2 HIGHER2 OUTWINDOW INWINDOW";
  text += numbered(
      "TRANSPARENT BLACK BLUE RED GREEN MAGENTA CYAN YELLOW WHITE DARKGREY ORANGE PURPLE DEEPPINK "
      "MINT "
      "LAWNGREEN SKYBLUE GREY",
      0);
  text += numbered("NONE ONCE CYCLIC PINGPONG ONCEBACK CYCLICBACK PINGPONGBACK TOFRAME", 0);
  for (int port = 1; port <= 8; ++port)
    text += fmt::format("P{0}_LO = {0}\nP{0}_HI = {1}\n", port, port + 8);
  return text + numbered(kAnalogEvents, 0, "AIN1_") + numbered(kAnalogEvents, 10, "AIN2_") +
         "AIN1_LOWER_AIN2 = 9\nAIN2_LOWER_AIN1 = 19\nNOCHANGE = 255\nDEFAULTTIME = 255\n";
}

/// In a built-in source an asset directive has no file; it takes its stand-in.
std::string assets(std::string_view directive, std::initializer_list<Range> ranges) {
  std::string text;
  for (const Range range : ranges) {
    for (int number = range.min; number <= range.max; ++number)
      text += fmt::format("{}: {}\n", directive, number);
  }
  return text;
}

std::string source_of(const Device& device, std::string_view name) {
  if (name == kConstants) return constants(device);
  if (name == "default_pattern.kmi") return assets("Pattern", {{1, 20}});
  if (name == "default_pictures.kmi") return assets("Picture", {{1, 5}});
  if (name == "default_border.kmi")
    return assets("Border", {{1, 20}, {31, 32}, {101, 107}, {111, 117}, {121, 127}});
  std::string text;
  for (const NamedFont& font : device.default_fonts) {
    text += fmt::format("{0} = {1}\nFont: {0}\n", font.constant, font.number);
  }
  return text;
}

}  // namespace

bool include_default(BuildState& build, std::string_view name, const Place& from) {
  const std::string file = to_lower(name.substr(name.find_last_of("\\/") + 1));
  if (!file.starts_with("default_")) return false;
  const Device& device = build.device(from.span);
  if (std::ranges::count(device.default_includes, file) == 0) return false;
  if (file != kConstants && !std::exchange(build.stand_ins_reported, true)) {
    build.report.warn(Warning::kStandIns, from,
                      "the vendor's default includes were not found, so edipc's stand-in fonts and "
                      "artwork are used",
                      "to use the originals, name the folder that holds them with -I");
  }
  SourceFile& source = add_source(build, Path("<built-in>") / file, source_of(device, file), from);
  source.built_in = true;
  run_source(build, source);
  return true;
}

AssetFile stand_in_file(const Device& device, ObjectId id) {
  const Path name = fmt::format("stand-in {} {}", device.name, describe(id));
  switch (id.kind) {
    case ObjectKind::kFont: {
      const auto font = std::ranges::find(device.default_fonts, id.number, &NamedFont::number);
      return {name, to_bytes(standins::font_record(font->standin))};
    }
    case ObjectKind::kPattern:
      return {name, encode_g16({.frames = {standins::tft_pattern(id.number)}})};
    case ObjectKind::kBorder:
      return {name, encode_g16(standins::border(id.number))};
    default:
      return {name, encode_bh7(standins::picture(id.number))};
  }
}

}  // namespace edipc
