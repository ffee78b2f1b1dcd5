#include "compiler/sources/default_includes.h"

#include <fmt/core.h>

#include "assets/formats/bh7.h"
#include "assets/formats/blh_blv.h"
#include "assets/formats/g16_i16.h"
#include "assets/standins/standins.h"
#include "support/text.h"

namespace edipc {
namespace {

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

}  // namespace

std::string default_include_text(const Device& device, std::string_view name) {
  if (name == kDefaultConstants) return constants(device);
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
