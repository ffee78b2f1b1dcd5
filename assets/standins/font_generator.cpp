// Runs during the build: derives the stand-in fonts from free font packages and writes them as
// C++. Usage: font_generator OUTPUT MISC_FIXED_DIR LIBERATION_DIR DEJAVU_DIR
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/rasterise.h"
#include "assets/formats/g16_i16.h"

namespace edipc {
namespace {

enum Folder { kFixed = 2, kLiberation, kDejaVu };

enum Codes { kAll, kNoBoxes, kAccents, kGerman, kDigits };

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
};

constexpr std::string_view kSans = "LiberationSans-Regular.ttf";
constexpr std::string_view kBold = "LiberationSans-Bold.ttf";
constexpr std::string_view kSerif = "LiberationSerif-Regular.ttf";

constexpr std::array<Recipe, 18> kRecipes = {{
    {"4x6", kFixed, "4x6.pcf.gz", 0, {4, 6}, 5, kGerman},
    {"5x6", kFixed, "4x6.pcf.gz", 0, {5, 6}, 5},
    {"6x8", kFixed, "5x8.pcf.gz", 0, {6, 8}, 7, kNoBoxes},
    {"8x8", kFixed, "6x9.pcf.gz", 0, {8, 8}, 7},
    {"7x12", kFixed, "7x13.pcf.gz", 0, {7, 12}, 10, kNoBoxes},
    {"8x16", kFixed, "8x13B.pcf.gz", 0, {8, 16}, 13},
    {"geneva10", kDejaVu, "DejaVuSans.ttf", 9, {0, 10}, 8, kAccents},
    {"geneva12", kLiberation, kSans, 11, {0, 12}, 10},
    {"chicago14", kLiberation, kBold, 13, {0, 14}, 11, kAccents},
    {"chicago16", kLiberation, kBold, 14, {0, 16}, 12},
    {"times20", kLiberation, kSerif, 18, {0, 20}, 15},
    {"times26", kLiberation, kSerif, 24, {0, 26}, 20},
    {"swiss28", kLiberation, kSans, 24, {0, 28}, 22},
    {"swiss30b", kLiberation, kBold, 25, {0, 30}, 24, kAccents},
    {"swiss38", kLiberation, kSans, 33, {0, 38}, 30},
    {"bigzif50", kLiberation, kBold, 68, {0, 50}, 49, kDigits},
    {"bigzif57", kLiberation, kBold, 65, {0, 57}, 53, kDigits},
    {"bigzif100", kLiberation, kBold, 138, {0, 100}, 98, kDigits},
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

CharacterMap characters_of(Codes codes) {
  const std::array<std::vector<CodeRange>, 5> ranges = {{
      {{32, 255}},
      {{32, 175}, {224, 255}},
      {{32, 126}, {128, 154}, {160, 167}, {225, 225}, {248, 248}},
      {{32, 129}, {132, 132}, {142, 142}, {148, 148}, {153, 154}, {225, 225}},
      {{'+', '+'}, {'-', '.'}, {'0', ':'}},
  }};
  const CharacterMap wanted = choose_characters(255, ranges[codes]);
  CharacterMap characters = display_code_page();
  std::erase_if(characters, [&](const auto& entry) { return !wanted.contains(entry.first); });
  return characters;
}

std::string font_entry(const Recipe& recipe, const Path& folder) {
  const RasterFont raster = rasterise({.face = {folder / recipe.file},
                                       .characters = characters_of(recipe.codes),
                                       .size = recipe.em,
                                       .size_is_em = true});
  Sprite font = raster.font;
  for (Frame& glyph : font.frames) {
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
