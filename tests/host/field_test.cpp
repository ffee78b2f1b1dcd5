// Fields, from the directive through the library to the screen.
#include <fmt/core.h>

#include <cmath>
#include <random>

#include "support/text.h"
#include "support/unicode.h"
#include "tests/host/rig.h"

namespace edipc::test {
namespace {

constexpr std::string_view kFieldsSource = R"(eDIPTFT43-A
Include <default_constant.kmi>
TextFont: 1, "Liberation Sans", 20
String: 1[0] "Idle"
String: 1[1] "Ожидание"
String: 2 "Far too long for the small box that it goes into"
Field: Actual, 10,10, 129,49, 6, 1, WHITE, BLUE, "-99.9 °C"
Field: Note, 10,60, 209,119, 1, 1, YELLOW, RED, "Пуск|a\|b", 1
PowerOnMacro:
#TC 0
)";

/// The screen after these lines have run behind the power-on macro.
Picture drawn_by(std::string_view source, std::string_view lines) {
  const Panel panel(fmt::format("{}{}\n", source, lines));
  return Rig(panel).display.screen();
}

bool same_dots(const Picture& a, const Picture& b) {
  return a.colours() == b.colours() && a.indices == b.indices;
}

TEST(Field, ShowsWhatTheSameCommandsInASourceShow) {
  Panel panel(kFieldsSource);
  const edip_field actual = panel.field("Actual");
  const edip_field note = panel.field("Note");
  Rig rig(panel);
  EXPECT_EQ(edip_set_number(&rig.host, &actual, -888, 1), EDIP_OK);
  EXPECT_EQ(edip_set_number(&rig.host, &actual, 5, 2), EDIP_OK);
  // Font 4, colours 5, the box 12, seven characters, the NUL, and the packet's own 3.
  EXPECT_EQ(rig.packets.back().size(), 32U);
  EXPECT_EQ(edip_set_text(&rig.host, &note, "ку|a\nПуск"), EDIP_OK);
  EXPECT_TRUE(same_dots(rig.display.screen(), drawn_by(kFieldsSource, R"(#ZF 1
#FZ WHITE,BLUE
#ZB 10,10, 129,49, 6, "0.05 °C"
#FZ YELLOW,RED
#ZB 10,60, 209,119, 1, "ку\|a|Пуск")")));

  rig.display.set_page(Page{1});
  EXPECT_EQ(edip_set_string(&rig.host, &note, 1), EDIP_OK);
  EXPECT_EQ(edip_set_text(&rig.host, &actual, ""), EDIP_OK);
  EXPECT_TRUE(same_dots(rig.display.screen(), drawn_by(kFieldsSource, R"(#MK 1
#ZF 1
#RF 10,10, 129,49, BLUE
#FZ YELLOW,RED
#ZB 10,60, 209,119, 1, "Ожидание")")));
}

TEST(Field, RefusesWhatItCannotShowAndSendsNothing) {
  Panel panel(kFieldsSource);
  const edip_field actual = panel.field("Actual");
  Rig rig(panel);
  const std::vector<std::pair<const char*, edip_result>> texts = {
      {"Ω", EDIP_NO_GLYPH},         {"1\r", EDIP_NO_GLYPH},
      {"\x1b", EDIP_NO_GLYPH},      {"😀", EDIP_NO_GLYPH},
      {"\xB0", EDIP_BAD_VALUE},     {"\xC2", EDIP_BAD_VALUE},
      {"\xC0\xB1", EDIP_BAD_VALUE}, {"\xE0\x82\xB0", EDIP_BAD_VALUE},
      {"1\n2", EDIP_TOO_LONG},      {"99999999999999", EDIP_TOO_LONG}};
  for (const auto& [text, result] : texts)
    EXPECT_EQ(edip_set_text(&rig.host, &actual, text), result) << text;
  EXPECT_EQ(edip_set_number(&rig.host, &actual, INT32_MIN, 0), EDIP_TOO_LONG);
  EXPECT_EQ(edip_set_number(&rig.host, &actual, 1, 10), EDIP_BAD_VALUE);
  EXPECT_EQ(edip_set_string(&rig.host, &actual, 2), EDIP_TOO_LONG);
  for (const int number : {0, 3, 10, 255})
    EXPECT_EQ(edip_set_string(&rig.host, &actual, static_cast<std::uint8_t>(number)),
              EDIP_BAD_VALUE);
  EXPECT_THAT(rig.packets, IsEmpty());
}

TEST(Field, WritesNumbersAsFmtDoes) {
  Panel panel(R"(eDIPTFT43-A
Include <default_font.kmi>
Field: N, 0,0, 399,19, 1, FONT7x12, 8,1, "T = +9,9 K"
PowerOnMacro:
#TC 0)");
  const edip_field field = panel.field("N");
  Rig rig(panel, {.display = {.tracks_text = true}});
  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    const std::int32_t value = i == 0 ? INT32_MIN : static_cast<std::int32_t>(random()) >> i % 32;
    const auto decimals = static_cast<std::uint8_t>(random() % 10);
    rig.host.decimal_mark = i % 2 == 0 ? '.' : '\0';
    ASSERT_EQ(edip_set_number(&rig.host, &field, value, decimals), EDIP_OK);
    std::string expected = fmt::format("T = {:.{}f} K", value / std::pow(10.0, decimals), decimals);
    if (i % 2 != 0) std::ranges::replace(expected, '.', ',');
    EXPECT_EQ(as_text(rig.display.take_drawn_texts().at(0).codes), expected);
  }
}

TEST(Field, FindsTheValueAmongASamplesNumbers) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases = {
      {"9.9 m3/h", "* m3/h"}, {"H2O2 -99%", "H2O2 *%"}, {"Pump 1: 9,9 ml.", "Pump 1: * ml."},
      {"T25.", "T*."},        {"12:59", "*"},           {"none", "*"}};
  for (const auto& [sample, shown] : cases) {
    const Panel panel(fmt::format(
        "eDIP240\nInclude <default_font.kmi>\nField: F, 0,0, 199,19, 1, 2, 1,0, \"{}\"", sample));
    const TextWrapping& unit = panel.compilation.fields.at(0).unit;
    EXPECT_EQ(fmt::format("{}*{}", as_text(unit.before), as_text(unit.after)), shown);
  }
}

constexpr std::u32string_view kAlphabet = U"abcXYZ019 äßéЖЯюяΩλ€°|\\~@";
constexpr std::string_view kOneTextFont = R"(eDIPTFT32-A
TextFont: 1, "DejaVu Sans", 16
PowerOnMacro:
#TC 0
)";

std::string as_source(char32_t c) { return (c == '|' || c == '\\' ? "\\" : "") + to_utf8(c); }

/// The screen with each character, as the macros of another project draw it.
std::map<char32_t, Picture> screens_of_alphabet() {
  std::string source(kOneTextFont);
  for (std::size_t i = 0; i < kAlphabet.size(); ++i) {
    source += fmt::format("Macro: {}\n#ZF 1\n#FZ 8,2\n#ZB 0,0, 319,39, 1, \"{}\"\n", i,
                          as_source(kAlphabet[i]));
  }
  const Panel panel(source);
  Rig rig(panel);
  std::map<char32_t, Picture> screens;
  for (std::size_t i = 0; i < kAlphabet.size(); ++i) {
    rig.display.run_macro(ObjectKind::kMacro, static_cast<int>(i));
    screens[kAlphabet[i]] = rig.display.screen();
  }
  return screens;
}

// A character is in the sample, or in a text of one of two pages, or nowhere.
TEST(Field, NeverShowsAnotherLetterOnAnyPage) {
  const std::map<char32_t, Picture> expected = screens_of_alphabet();
  std::mt19937 random(1);
  for (int round = 0; round < 4; ++round) {
    std::array<std::string, 4> texts;
    for (const char32_t c : kAlphabet) texts[random() % texts.size()] += as_source(c);
    std::string source(kOneTextFont);
    source += fmt::format("Field: F, 0,0, 319,39, 1, 1, 8,2, \"{}\"\n", texts[2]);
    for (const int page : {0, 1})
      source += fmt::format("Macro: 1[{}]\n#ZF 1\n#ZL 0,0, \"{}\"\n", page, texts[page]);
    Panel panel(source);
    const edip_field field = panel.field("F");
    Rig rig(panel);
    for (const Page page : {Page{0}, Page{1}}) {
      rig.display.set_page(page);
      for (const auto& [character, screen] : expected) {
        const std::string text = to_utf8(character);
        const bool is_sample = texts[2].find(as_source(character)) != std::string::npos;
        const edip_result result = edip_set_text(&rig.host, &field, text.c_str());
        if (result == EDIP_NO_GLYPH && !is_sample) continue;
        EXPECT_EQ(result, EDIP_OK) << text;
        EXPECT_TRUE(same_dots(rig.display.screen(), screen)) << text;
      }
    }
  }
}

TEST(Field, StaysInItsBoxOnEveryDisplay) {
  for (const Device& device : all_devices()) {
    const bool is_mono = device.colours == ColourModel::kMonochrome;
    const std::string source =
        fmt::format("{}\n{}\nField: F, 8,4, 99,27, {}, 2, {}, \"-99.9\"\nMacro: 200\n#DL\n",
                    device.name, device.default_fonts.empty() ? "" : "Include <default_font.kmi>",
                    device.has_escape ? 5 : 4, is_mono ? "0,1" : "3,2");
    SCOPED_TRACE(source);
    Panel panel(source);
    const edip_field field = panel.field("F");
    Rig rig(panel, {.display = {.tracks_text = true}});
    Rig fresh(panel);
    const Picture before = rig.display.screen();
    EXPECT_EQ(edip_set_number(&rig.host, &field, -888, 1), EDIP_OK);
    const sim::DrawnText drawn = rig.display.take_drawn_texts().back();
    EXPECT_EQ(as_text(drawn.codes), "-88.8");
    const Rect box{8, 4, 99, 27};
    EXPECT_EQ(drawn.area.intersection(box), drawn.area);
    EXPECT_LE(std::abs(drawn.area.top + drawn.area.bottom - box.top - box.bottom), 2);
    edip_set_number(&rig.host, &field, 1, 0);
    edip_set_number(&fresh.host, &field, 1, 0);
    EXPECT_TRUE(same_dots(rig.display.screen(), fresh.display.screen()));
    EXPECT_FALSE(same_dots(rig.display.screen(), before));
    EXPECT_THAT(rig.display.take_problems(), IsEmpty());
  }
}

TEST(Field, LeavesTheSettingsThatAMacroReliesOn) {
  constexpr std::string_view kSource = R"(eDIPTFT43-A
Include <default_font.kmi>
String: 1 "on"
Field: F, 0,0, 99,19, 1, FONT6x8, 8,2, "0", 1
Macro: 1
#ZL 0,100, "a",1,"b"
PowerOnMacro:
#TC 0
#ZF FONT7x12
#FZ 3,4
#ZZ 2,2
)";
  Panel panel(kSource);
  EXPECT_THAT(panel.compilation.fields.at(0).leaves, ElementsAre("#FZ 3,4", "#ZF 3", "#ZZ 2,2"));
  const edip_field field = panel.field("F");
  Rig rig(panel);
  EXPECT_EQ(edip_set_string(&rig.host, &field, 1), EDIP_OK);
  rig.write(hex("1B 'MN' 01"));
  EXPECT_TRUE(same_dots(rig.display.screen(), drawn_by(kSource, R"(#MN 1
#ZF FONT6x8
#FZ 8,2
#ZZ 1,1
#ZB 0,0, 99,19, 1, "on")")));
}

TEST(Field, AddsNothingToTheImageAndMarksWhereItsSampleShows) {
  const std::string head = "eDIPTFT43-A\nInclude <default_font.kmi>\nMacro: 1\n#DL\n";
  const Panel with(head + "Field: F, 0,0, 99,19, 5, 2, 8,1, \"ab\"\n#DI\n");
  EXPECT_EQ(with.upload.bytes, Panel(head + "#DI\n").upload.bytes);
  const FieldShowing& showing = with.compilation.fields.at(0).showings.at(0);
  EXPECT_EQ(showing.macro, (ObjectId{ObjectKind::kMacro, 1}));
  EXPECT_EQ(showing.offset, 3U);
  EXPECT_EQ(showing.sample,
            hex("1B 'FZ' 08 01 1B 'ZF' 02 1B 'ZB' 00 00 00 00 63 00 13 00 05 'ab' 00"));
}

TEST(Field, NamesItsMistakes) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases = {
      {R"(Field: 1, 0,0, 99,19, 5, 2, 8,1, "a")", "starts with its name"},
      {R"(Field: F, 0,0, 99,19, 5, 2, 8,1)", "the sample text is missing"},
      {R"(Field: F, 0,0, 99,19, 0, 2, 8,1, "a")", "must be 1 to 9"},
      {R"(Field: F, 0,0, 99,19, 5, 2, 8,0, "a")", "cannot be transparent"},
      {R"(Field: F, 0,0, 99,19, 5, 99, 8,1, "a")", "font 99 is never defined"},
      {R"(Field: F, 0,0, 99,19, 5, 2, 8,1, "Ж")", "font 2 has no 'Ж'"},
      {R"(Field: F, 0,0, 99,19, 5, 2, 8,1, 4)", "string 4 is never defined"},
      {R"(Field: F, 0,0, 9,19, 5, 2, 8,1, "abc")", "takes 18x8 dots and does not fit the field F"},
      {R"(Field: F, 0,0, 99,9, 5, 2, 8,1, "a|b")", "takes 6x16 dots"},
      {R"(Field: F, 0,0, 499,19, 5, 2, 8,1, "a")", "off the screen"},
      {"String: 1[2] \"abc\"\nField: F, 0,0, 9,19, 5, 2, 8,1, 1", "string 1[2] takes 18x8"},
      {"TextFont: 9, \"DejaVu Sans\", 12\nField: F, 0,0, 99,19, 5, 9, 8,1, \"א\"",
       "make the text a stored string"},
      {"Field: F, 0,0, 99,19, 5, 2, 8,1, \"a\"\nField: f, 0,0, 98,19, 5, 2, 8,1, \"a\"",
       "declared differently"},
      {"Field: F, 0,0, 99,19, 5, 2, 8,1, \"a\"\nMacro: 1\n#ZF 4\nMacro: 2\n#ZL 0,0,\"a\"",
       "relies on a #ZF of an earlier macro"},
  };
  for (const auto& [lines, message] : cases) {
    const std::string source = fmt::format("eDIPTFT43-A\nInclude <default_font.kmi>\n{}", lines);
    EXPECT_THAT(messages_of(compile_text(source)), HasSubstr(message)) << lines;
  }
}

TEST(Field, KeepsAHyphenOfItsSampleButNotASign) {
  const std::vector<std::pair<const char*, const char*>> samples = {{"Lot-12", "Lot-7"},
                                                                    {"Лот-12", "Лот-7"},
                                                                    {"T -12", "T 7"},
                                                                    {"T=-12", "T=7"},
                                                                    {"-12 K", "7 K"}};
  for (const auto& [sample, shown] : samples) {
    const std::string source = fmt::format(
        "{}Field: F, 0,200, 199,239, 5, 1, WHITE, BLUE, \"{}\"\n", kFieldsSource, sample);
    Panel panel(source);
    const edip_field field = panel.field("F");
    Rig rig(panel);
    EXPECT_EQ(edip_set_number(&rig.host, &field, 7, 0), EDIP_OK);
    const std::string lines =
        fmt::format("#ZF 1\n#FZ WHITE,BLUE\n#ZB 0,200, 199,239, 5, \"{}\"", shown);
    EXPECT_TRUE(same_dots(rig.display.screen(), drawn_by(source, lines))) << sample;
  }
}

TEST(Field, SaysThatASmoothFontKeepsItsColour) {
  const auto about_colour = [](std::string_view colour) {
    return messages_of(compile_text(fmt::format(R"(eDIPTFT43-A
Include <default_constant.kmi>
Smoothing: $F0F0F0, $000000
TextFont: 1, "Liberation Sans", 20
Macro: 1
#FP 20, 255,64,64
#FP 21, 240,240,240
Field: F, 0,0, 99,39, 5, 1, {}, BLACK, "1")",
                                                colour)));
  };
  for (const char* other : {"RED", "20"})
    EXPECT_THAT(about_colour(other), HasSubstr("the text stays $F0F0F0"));
  for (const char* alike : {"WHITE", "21"}) EXPECT_EQ(about_colour(alike), "");
}

}  // namespace
}  // namespace edipc::test
