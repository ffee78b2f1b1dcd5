// Runs during the build: derives the stand-in fonts from free font packages and writes them as
// C++. Usage: font_generator OUTPUT MISC_FIXED_DIR LIBERATION_DIR DEJAVU_DIR
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/rasterise.h"
#include "assets/fonts/typeface.h"
#include "assets/formats/g16_i16.h"
#include "assets/standins/font_widths.h"
#include "support/text.h"

namespace edipc {
namespace {

enum Folder { kFixed = 2, kLiberation, kDejaVu };

using namespace standins;

enum Codes { kAll, kNoBoxes, kAccents, kGerman, kDigits, kTerminal, kEdip240Rom, kEdip128Rom };

// Heights, cell widths, baselines and codes are those of the fonts that these replace, so that
// layouts hold and a project still fits the eDIP240's 32 kB.
struct Recipe {
  std::string_view name;
  Folder folder;
  std::string_view file;
  int em;
  /// A width of 0 keeps each glyph's own.
  Size cell;
  int baseline;
  Codes codes = kAll;
  std::string_view widths{};
};

constexpr std::string_view kSans = "LiberationSans-Regular.ttf";
constexpr std::string_view kBold = "LiberationSans-Bold.ttf";
constexpr std::string_view kSerif = "LiberationSerif-Regular.ttf";

constexpr std::array<Recipe, 20> kRecipes = {{
    {"4x6", kFixed, "4x6.pcf.gz", 0, {4, 6}, 5, kGerman},
    {"5x6", kFixed, "4x6.pcf.gz", 0, {5, 6}, 5},
    {"6x8", kFixed, "5x8.pcf.gz", 0, {6, 8}, 7, kNoBoxes},
    {"8x8", kFixed, "6x9.pcf.gz", 0, {8, 8}, 7, kTerminal},
    {"edip240", kFixed, "6x9.pcf.gz", 0, {8, 8}, 7, kEdip240Rom},
    {"edip128", kFixed, "6x9.pcf.gz", 0, {8, 8}, 7, kEdip128Rom},
    {"7x12", kFixed, "7x13.pcf.gz", 0, {7, 12}, 10, kNoBoxes},
    {"8x16", kFixed, "8x13B.pcf.gz", 0, {8, 16}, 13, kTerminal},
    {"geneva10", kDejaVu, "DejaVuSans.ttf", 9, {0, 10}, 8, kAccents, kGeneva10Widths},
    {"geneva12", kLiberation, kSans, 11, {0, 12}, 10, kAll, kGeneva12Widths},
    {"chicago14", kLiberation, kBold, 13, {0, 14}, 11, kAccents, kChicagoWidths},
    {"chicago16", kLiberation, kBold, 13, {0, 16}, 12, kAll, kChicagoWidths},
    {"times20", kLiberation, kSerif, 18, {0, 20}, 15, kAll, kTimes20Widths},
    {"times26", kLiberation, kSerif, 24, {0, 26}, 20, kAll, kTimes26Widths},
    {"swiss28", kLiberation, kSans, 24, {0, 28}, 22, kAll, kSwiss28Widths},
    {"swiss30b", kLiberation, kBold, 25, {0, 30}, 24, kAccents, kSwiss30Widths},
    {"swiss38", kLiberation, kSans, 33, {0, 38}, 30},
    {"bigzif50", kLiberation, kBold, 68, {0, 50}, 49, kDigits, kBigZif50Widths},
    {"bigzif57", kLiberation, kBold, 65, {0, 57}, 53, kDigits, kBigZif57Widths},
    {"bigzif100", kLiberation, kBold, 138, {0, 100}, 98, kDigits, kBigZif100Widths},
}};

/// The glyph's rows from its first ink to its last, and where they start.
std::pair<std::vector<std::vector<Pixel>>, int> inked_rows(const Frame& glyph) {
  std::vector<std::vector<Pixel>> rows;
  rows.reserve(glyph.size.height);
  for (int y = 0; y < glyph.size.height; ++y)
    rows.emplace_back(glyph.row(y).begin(), glyph.row(y).end());
  const auto blank = [](const std::vector<Pixel>& row) { return std::ranges::count(row, 1) == 0; };
  while (!rows.empty() && blank(rows.back())) rows.pop_back();
  const auto first = std::ranges::find_if_not(rows, blank);
  const auto top = static_cast<int>(first - rows.begin());
  rows.erase(rows.begin(), first);
  return {rows, top};
}

/// Takes out the row that differs least from the one above it, so that accents survive.
void squeeze(std::vector<std::vector<Pixel>>& rows) {
  const auto change = [&](std::size_t y) {
    int count = 0;
    for (std::size_t x = 0; x < rows[y].size(); ++x) count += rows[y][x] != rows[y - 1][x] ? 1 : 0;
    return count;
  };
  std::size_t best = rows.size() - 1;
  for (std::size_t y = best; y > 0; --y) best = change(y) < change(best) ? y : best;
  rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(best));
}

Frame fit_to_cell(const Frame& glyph, int baseline, const Recipe& recipe) {
  auto [rows, top] = inked_rows(glyph);
  top += recipe.baseline - baseline;
  for (; top < 0 && rows.size() > 1; ++top) squeeze(rows);
  top = std::clamp(top, 0, recipe.cell.height - 1);
  while (top + std::ssize(rows) > recipe.cell.height) squeeze(rows);
  const int width = recipe.cell.width > 0 ? recipe.cell.width : glyph.size.width;
  const int left = std::max(0, (width - glyph.size.width) / 2);
  Frame cell = Frame::filled({width, recipe.cell.height}, 0);
  for (const std::vector<Pixel>& row : rows) {
    std::copy_n(row.begin(), std::min(width, glyph.size.width), &cell.at(left, top++));
  }
  return cell;
}

CharacterMap characters_of(const Recipe& recipe) {
  const Codes codes = recipe.codes;
  const std::array<std::vector<CodeRange>, 8> ranges = {{
      {{32, 255}},
      {{32, 175}, {224, 255}},
      {{32, 126}, {128, 154}, {160, 167}, {225, 225}, {248, 248}},
      {{32, 129}, {132, 132}, {142, 142}, {148, 148}, {153, 154}, {158, 158}},
      {{'+', '+'}, {'-', '.'}, {'0', ':'}},
      {{32, 255}},
      {{32, 175}, {224, 255}},
      {{32, 255}},
  }};
  const CharacterMap wanted = choose_characters(255, ranges[codes]);
  CharacterMap characters = display_font_characters(recipe.name);
  std::erase_if(characters, [&](const auto& entry) { return !wanted.contains(entry.first); });
  if (codes == kTerminal || codes == kEdip128Rom) {
    // The data sheets show arrows, signs and a second set of digits below the blank.
    constexpr std::u32string_view kSigns = U"°↑↓→←√¡!←→·↓····01234567890·↑↓→←";
    for (int code = 0; code < ' '; ++code) characters[code] = kSigns[code];
  }

  return characters;
}

/// 0 where the original's is not known.
int width_of(const Recipe& recipe, int code) {
  // The letters of codes 128 to 165 without their accents; € is as wide as a digit.
  constexpr std::string_view kPlain = "0ueaaaaceeeiiiAAEwWooouuyOU     aiounN";
  const std::vector<std::string_view> widths = split(recipe.widths, ' ');
  for (const std::string_view entry : widths) {
    if (entry.starts_with(fmt::format("{}:", code))) return parse_int(entry.substr(4)).value_or(0);
  }
  if (code >= 128 && code - 128 < std::ssize(kPlain) && kPlain[code - 128] != ' ')
    code = as_bytes(kPlain)[code - 128];
  const int index = code - (recipe.codes == kDigits ? '+' : ' ');
  return index >= 0 && index < std::ssize(widths) ? parse_int(widths[index]).value_or(0) : 0;
}

/// Narrows the glyph until it fits that width with a clear column, and centres it there.
Frame draw_to_width(Typeface& face, char32_t character, int width, const RasterFont& raster,
                    int height) {
  const int room = width - 1 - raster.em / 20;
  GlyphImage glyph;
  for (int em = raster.em; em == raster.em || (glyph.ink.size.width > room && em > raster.em / 3);
       --em) {
    face.set_em(raster.em, em);
    glyph = face.draw(face.glyph_for(character), Hinting::kMono);
  }
  Frame cell = Frame::filled({width, height}, 0);
  const Point corner{std::max(0, width - glyph.ink.size.width) / 2,
                     raster.baseline + glyph.ink.offset.y};
  for (int y = 0; y < glyph.ink.size.height; ++y) {
    for (int x = 0; x < glyph.ink.size.width; ++x) {
      if (Rect::at({}, cell.size).contains({corner.x + x, corner.y + y}))
        cell.at(corner.x + x, corner.y + y) = glyph.ink.at(x, y);
    }
  }
  return cell;
}

std::string font_entry(const Recipe& recipe, const Path& folder) {
  const RasterFont raster = rasterise({.face = {folder / recipe.file},
                                       .characters = characters_of(recipe),
                                       .size = recipe.em,
                                       .size_is_em = true});
  Sprite font = raster.font;
  const Bytes file = read_file(folder / recipe.file);
  Typeface face(file, 0);
  for (const auto& [code, character] : raster.held) {
    Frame& glyph = font.frames[code - font.first];
    if (const int width = width_of(recipe, code); width > 0)
      glyph = draw_to_width(face, character, width, raster, glyph.size.height);
    if (!glyph.pixels.empty()) glyph = fit_to_cell(glyph, raster.baseline, recipe);
  }
  const Bytes record = encode_g16(font);
  return fmt::format("    {{\"{}\", {{\"\\x{}\", {}}}}},\n", recipe.name, to_hex(record, "\\x"),
                     record.size());
}

}  // namespace
}  // namespace edipc

int main(int argc, char** argv) try {
  using namespace edipc;
  if (argc <= kDejaVu) return 2;
  std::string source =
      "#include \"assets/standins/embedded_fonts.h\"\n"
      "namespace edipc::standins {\nconstexpr EmbeddedFont kFonts[] = {\n";
  for (const Recipe& recipe : kRecipes) source += font_entry(recipe, argv[recipe.folder]);
  source += "};\nstd::span<const EmbeddedFont> embedded_fonts() { return kFonts; }\n}\n";
  write_file(argv[1], as_bytes(source));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "font_generator: %s\n", error.what());
  return 1;
}
