#include "assets/fonts/character_sets.h"
#include "assets/fonts/font_finder.h"
#include "assets/fonts/typeface.h"
#include "assets/standins/standins.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

FontRequest request_for(const char* family, CodeRange range, int size, FontStyle style = {}) {
  return {.face = find_font(family, style).face,
          .style = style,
          .characters = choose_characters(0, {range}),
          .size = size};
}

std::vector<int> widths_of(const Sprite& font) {
  std::vector<int> widths;
  for (const Frame& glyph : font.frames) widths.push_back(glyph.size.width);
  return widths;
}

std::ptrdiff_t ink_of(const Frame& frame) { return std::ranges::count(frame.pixels, 1); }

TEST(WinFont, LiberationSansHasTheAdvancesOfTheVendorsArial) {
  const std::vector<int> advances = {7,  8,  9,  13, 13, 21, 16, 5,  8,  8,  9,  14, 7,  8,  7,  7,
                                     13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 7,  7,  14, 14, 14, 13,
                                     24, 15, 16, 17, 17, 16, 15, 19, 17, 6,  12, 16, 13, 19, 17, 19,
                                     16, 19, 17, 16, 14, 17, 15, 23, 15, 16, 15, 7,  7,  7,  12, 13,
                                     8,  13, 14, 12, 14, 13, 7,  14, 14, 5,  6,  12, 6,  20, 14, 13,
                                     14, 14, 8,  12, 7,  14, 11, 17, 11, 12, 12, 8,  6,  8,  14};
  FontRequest request = request_for("Liberation Sans", {32, 126}, 24);
  EXPECT_EQ(widths_of(rasterise(request).font), advances);
  EXPECT_EQ(rasterise(request).font.extent().height, 24);
  request.size_is_em = true;
  EXPECT_EQ(widths_of(rasterise(request).font), advances);
}

TEST(WinFont, TheSizeIsTheInkHeightOfTheChosenGlyphs) {
  const Sprite font = rasterise(request_for("Liberation Sans", {66, 67}, 8)).font;
  for (const Frame& glyph : font.frames) {
    EXPECT_EQ(glyph.size, (Size{7, 8}));
    for (int y = 0; y < 8; ++y) EXPECT_GT(std::ranges::count(glyph.row(y), 1), 0);
  }
}

TEST(WinFont, ClipsNoGlyphUnderAnyHinting) {
  for (const Hinting hinting : {Hinting::kMono, Hinting::kAuto, Hinting::kLight, Hinting::kNone}) {
    FontRequest request = request_for("Liberation Serif", {33, 255}, 30, {.italic = true});
    request.hinting = hinting;
    const RasterFont raster = rasterise(request);
    const Bytes file = read_file(request.face.file);
    Typeface face(file, 0);
    face.set_em(raster.em);
    EXPECT_EQ(raster.font.extent().height, 30);
    for (const auto& [code, character] : raster.held) {
      EXPECT_EQ(ink_of(*raster.font.find(code)),
                ink_of(face.draw(face.glyph_for(character), hinting).ink))
          << code;
    }
  }
}

TEST(WinFont, MonospaceStaysMonospace) {
  for (const int size : {9, 14, 31}) {
    EXPECT_TRUE(rasterise(request_for("Liberation Mono", {32, 255}, size, {true, true}))
                    .font.equally_wide());
  }
}

TEST(WinFont, NamesASubstituteAndMissingGlyphs) {
  EXPECT_EQ(find_font("liberation sans", {}).substitute, "");
  EXPECT_NE(find_font("No Such Family", {}).substitute, "");
  FontRequest request = request_for("Liberation Sans", {65, 65}, 12);
  request.characters[66] = U'字';
  EXPECT_THAT(describe_missing(rasterise(request)), HasSubstr("'字' (U+5B57)"));
}

TEST(WinFont, EachScriptUsesItsWindowsCodePage) {
  const std::map<int, char32_t> at_e1 = {{0, U'á'},   {1, U'á'},   {161, U'α'}, {162, U'á'},
                                         {177, U'ב'}, {178, U'ل'}, {186, U'į'}, {204, U'б'},
                                         {222, U'แ'}, {238, U'á'}};
  for (const auto& [script, character] : at_e1)
    EXPECT_EQ(choose_characters(script, {{0xE1, 0xE1}}).at(0xE1), character) << script;
  EXPECT_EQ(choose_characters(162, {{0xF0, 0xF0}}).at(0xF0), U'ğ');
  EXPECT_EQ(choose_characters(238, {{0xF8, 0xF8}}).at(0xF8), U'ř');
  EXPECT_EQ(choose_characters(-52, {{52, 52}, {55, 56}, {0xF058, 0xF058}}),
            (CharacterMap{{52, 52}, {53, 55}, {54, 56}, {55, 0xF058}}));
}

constexpr std::string_view kBdf =
    "STARTFONT 2.1\nFONT -t-t-medium-r-normal--3-30-75-75-c-30-iso10646-1\nSIZE 3 75 "
    "75\nFONTBOUNDINGBOX 3 3 0 -1\n"
    "STARTPROPERTIES 5\nPIXEL_SIZE 3\nFONT_ASCENT 2\nFONT_DESCENT 1\nCHARSET_REGISTRY "
    "\"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
    "ENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\nSWIDTH 1000 0\nDWIDTH 3 0\nBBX 2 2 0 "
    "0\nBITMAP\n80\nC0\nENDCHAR\nENDFONT\n";

TEST(WinFont, TakesABitmapFontAtItsOwnSizeOnly) {
  const TempDir dir;
  FontRequest request{.face = {dir.write("a.bdf", kBdf)}, .characters = {{65, 'A'}}};
  EXPECT_EQ(rasterise(request).font.frames[0], frame_of("#../##./..."));
  request.size = 20;
  EXPECT_THAT(error_of([&] { rasterise(request); }),
              HasSubstr("cannot be scaled to 20; use the size 3"));
}

TEST(WinFont, ReadsOpenTypeCollectionsAndVariableFonts) {
  const auto draw = [](const char* file, long face,
                       const std::map<std::string, double>& axes = {}) {
    return rasterise({.face = {Path("/usr/share/fonts") / file, face},
                      .characters = choose_characters(0, {{'H', 'I'}}),
                      .size = 40,
                      .size_is_em = true,
                      .axes = axes});
  };
  // The families as fc-scan names them.
  EXPECT_EQ(draw("opentype/cantarell/Cantarell-Regular.otf", 0).family, "Cantarell");
  EXPECT_EQ(draw("truetype/wqy/wqy-microhei.ttc", 1).family, "WenQuanYi Micro Hei Mono");
  const auto ink_at = [&](double weight) {
    return ink_of(
        draw("truetype/inter-vf/Inter-roman.var.ttf", 0, {{"wght", weight}}).font.frames[0]);
  };
  EXPECT_GT(ink_at(900), 2 * ink_at(200));
  EXPECT_THAT(error_of([&] {
                draw("truetype/inter-vf/Inter-roman.var.ttf", 0, {{"wdth", 50}});
              }),
              HasSubstr("wdth"));
}

TEST(WinFont, ACutFileIsAnErrorThatNamesIt) {
  const TempDir dir;
  FontRequest request = request_for("Liberation Sans", {32, 126}, 20);
  const Bytes whole = read_file(request.face.file);
  for (const ByteView cut :
       {ByteView(whole).first(whole.size() * 9 / 10), as_bytes(kBdf.substr(0, kBdf.size() - 12))}) {
    request.face.file = dir.write("cut", cut);
    EXPECT_THAT(error_of([&] { rasterise(request); }), testing::ContainsRegex("/cut: .*cut short"));
  }
}

TEST(StandIns, TakeNoMoreOfAnEdip240sFlashThanTheOriginals) {
  const Compilation result = compile_text("eDIP240-7\nInclude <default_font.kmi>");
  std::size_t bytes = 0;
  for (const Object& font : result.program->objects) bytes += font.bytes.size();
  // The vendor's seven fonts, as FH7.
  EXPECT_LE(bytes, 23'728U);
}

TEST(StandIns, FontsAreAsHighAsTheirNamesAndHoldTheUmlauts) {
  for (const auto& [name, height] : {std::pair{"4x6", 6},
                                     {"6x8", 8},
                                     {"7x12", 12},
                                     {"geneva10", 10},
                                     {"chicago14", 14},
                                     {"swiss30b", 30},
                                     {"bigzif50", 50},
                                     {"bigzif57", 57},
                                     {"bigzif100", 100}}) {
    const Sprite& font = standins::font(name);
    EXPECT_EQ(font.extent().height, height);
    EXPECT_TRUE(font.equally_high());
    for (const int code : height < 50
                              ? std::vector{0x41, 0x80, 0x84, 0x8E, 0x9A, height == 6 ? 0x9E : 0xE1}
                              : std::vector{0x30, 0x39, 0x2D}) {
      EXPECT_TRUE(font.find(code) != nullptr && ink_of(*font.find(code)) > 0) << name << code;
    }
  }
  EXPECT_EQ(standins::font("7x12").extent().width, 7);
}

}  // namespace
}  // namespace edipc::test
