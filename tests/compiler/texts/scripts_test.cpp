// Shaping against hb-view, and scripts with more characters than a font has codes.
#include <fmt/format.h>

#include <random>

#include "assets/asset.h"
#include "assets/fonts/font_finder.h"
#include "assets/pictures/files/picture_files.h"
#include "compiler/texts/font_meanings.h"
#include "support/unicode.h"
#include "tests/compiler/texts/text_helpers.h"

namespace edipc::test {
namespace {

using Ink = std::set<std::pair<int, int>>;

/// From the top left corner of its box.
Ink moved_to_corner(const Ink& ink) {
  int top = INT32_MAX;
  for (const auto& [x, y] : ink) top = std::min(top, y);
  Ink moved;
  for (const auto& [x, y] : ink) moved.emplace(x - ink.begin()->first, y - top);
  return moved;
}

Ink dark_dots(const Picture& picture) {
  Ink ink;
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x) {
      if (picture.at(x, y).g < 128) ink.emplace(x, y);
    }
  }
  return moved_to_corner(ink);
}

Ink inked_dots(const Frame& frame) {
  Ink ink;
  for (int y = 0; y < frame.size.height; ++y) {
    for (int x = 0; x < frame.size.width; ++x) {
      if (frame.at(x, y) > kFullShade / 2) ink.emplace(x, y);
    }
  }
  return moved_to_corner(ink);
}

/// The dots of `a` that have none of `b` beside them. Two rasterisers differ by no more than that.
int strays(const Ink& a, const Ink& b) {
  int count = 0;
  for (const auto& [x, y] : a) {
    bool is_near = false;
    for (int i = 0; i < 9; ++i) is_near |= b.contains({x + i % 3 - 1, y + i / 3 - 1});
    if (!is_near) ++count;
  }
  return count;
}

struct ScriptCase {
  const char* family;
  const char* language;
  std::vector<std::string> words;
};

constexpr int kScriptEm = 40;

Ink as_hb_view_draws(const Path& font, const std::string& language, const std::string& word) {
  const TempDir dir;
  // Without the blanks, hb-view cuts off the end of some words.
  const Outcome peer =
      run({"hb-view", fmt::format("--font-size={}", kScriptEm), "--margin=60",
           "--language=" + language, "-o", dir / "word.png", font, ' ' + word + ' '});
  EXPECT_EQ(peer.status, 0) << peer.err;
  return dark_dots(read_picture_file("word.png", read_file(dir / "word.png"), {})[0]);
}

void expect_as_hb_view(const ScriptCase& script) {
  const FoundFont font = find_font(script.family, {});
  ASSERT_EQ(font.substitute, "") << "install fonts-noto-core";
  std::string table = fmt::format("id,Text ({})\n", script.language);
  for (std::size_t i = 0; i < script.words.size(); ++i)
    table += fmt::format("{},{}\n", i + 2, script.words[i]);
  TextPanel panel(
      fmt::format("eDIPTFT43-A\nStringTable: <t.csv>\nHinting: 3\nSmoothing: 0,$FFFFFF\n"
                  "TextFont: 1, \"{}\", {}\nPowerOnMacro:\n#ST 1",
                  script.family, kScriptEm),
      table);
  EXPECT_EQ(panel.messages(), "");
  for (std::size_t i = 0; i < script.words.size(); ++i) {
    const std::string& word = script.words[i];
    const Ink theirs = as_hb_view_draws(font.face.file, script.language, word);
    EXPECT_EQ(panel.send(fmt::format("#ZF 1\n#ZL 0,0, 1,{}\n#ZL 0,0, \"{}\"", i + 2, word)), "");
    for (const sim::DrawnText& text : panel.drawn()) {
      const Ink ours = inked_dots(panel.dots_of(text));
      EXPECT_LE(strays(ours, theirs) + strays(theirs, ours), std::ssize(theirs) / 100) << word;
    }
  }
}

TEST(Scripts, AreDrawnAsHbViewDrawsThem) {
  const std::vector<ScriptCase> scripts = {
      {"Noto Sans Devanagari", "hi", {"प्रारंभ", "स्थिति", "कार्यक्षमता", "सेटिंग्स"}},
      {"Noto Sans Devanagari", "mr", {"शाळा", "दुसर्\u200Dया", "लाल"}},
      {"Noto Sans Bengali", "bn", {"থেকে", "নির্বাচন", "কোনো", "সংরক্ষণ"}},
      {"Noto Sans Tamil", "ta", {"கோப்பு", "தேர்ந்தெடுக்கப்பட்டவைகளை", "மொழி"}},
      {"Noto Sans Sinhala", "si", {"ක්\u200Dරියා", "ක්රියා", "ගොනුව"}},
      {"Noto Sans Malayalam", "ml", {"ഫയല്\u200D", "തിരഞ്ഞെടുക്കുക", "ക്രമീകരണം"}},
      {"Noto Sans Myanmar", "my", {"မော်", "ရွေးချယ်ပါ", "အင်္ဂလိပ်"}},
      {"Noto Sans Khmer", "km", {"ជ្រើសរើស", "ឯកសារ", "បោះពុម្ព"}},
      {"Noto Nastaliq Urdu", "ur", {"ترتیبات", "محفوظ", "منتخب", "درجہ"}},
      {"DejaVu Sans", "sr", {"б"}},
  };
  for (const ScriptCase& script : scripts) expect_as_hb_view(script);
}

TEST(Scripts, APageHasTheFormsOfItsLanguage) {
  for (const auto& [family, headings, text] :
       {std::array{"DejaVu Sans", "Russian,Serbian", "б"},
        std::array{"Noto Sans Devanagari", "hi,Page 1 (mr)", "लाल"}}) {
    TextPanel panel(
        fmt::format("eDIPTFT43-A\nStringTable: <t.csv>\nTextFont: 1, \"{}\", 30", family),
        fmt::format("id,{0}\n2,{1},{1}", headings, text));
    panel.send("#ST 1\n#ZF 1\n#ZL 0,0, 1,2\n#MK 1\n#ZL 0,0, 1,2");
    const std::vector<sim::DrawnText> drawn = panel.drawn();
    EXPECT_NE(panel.dots_of(drawn.at(0)), panel.dots_of(drawn.at(1))) << headings;
  }
}

TEST(Scripts, ABlinkingWordKeepsItsPlaceFromRightToLeft) {
  const Compilation result = compile_text(
      "eDIP320-8\nTextFont: 1, \"DejaVu Sans\", 12\nMacro: 1\n#ZF 1\n#ZL 0,0, \"א ~ב~ ג\"");
  // The letters get the codes 128 to 130 in the alphabet's order, and the first stands rightmost.
  EXPECT_THAT(std::string(as_text(bytes_of(result))), HasSubstr("\x82 ~\x81~ \x80"));
}

/// Words of 2 to 4 syllables, of which a few are frequent and most are rare, as in real texts.
std::vector<std::string> invented_strings(const std::vector<std::string>& syllables,
                                          std::string_view between_words) {
  std::mt19937 random(1);
  std::vector<std::string> strings(200);
  for (std::string& string : strings) {
    for (auto words = 1 + random() % 3; words > 0; --words) {
      for (auto count = 2 + random() % 2; count > 0; --count)
        string += syllables[random() % (1 + random() % syllables.size())];
      if (words > 1) string += between_words;
    }
  }
  return strings;
}

void expect_all_shown(const std::string& family, const std::vector<std::string>& strings) {
  std::string table = "id,English,Other\n";
  for (std::size_t i = 0; i < strings.size(); ++i)
    table += fmt::format("R{0},Text {0},{1}\n", i, strings[i]);
  TextPanel panel(fmt::format("eDIPTFT43-A\nStringTable: <t.csv>\nFontFallback: \"{}\"\n"
                              "TextFont: 1, \"DejaVu Sans\", 20\nHostText: 1, \"0123456789.\"\n"
                              "PowerOnMacro:\n#ST 1",
                              family),
                  table);
  EXPECT_EQ(panel.messages(), "");
  const ObjectId font{ObjectKind::kFont, 1, Page{1}};
  EXPECT_LE(decode_asset(AssetFormat::kG16Font, bytes_of(panel.compilation(), font)).extent().width,
            255);
  std::string lines = "#MK 1\n#ZF 1\n";
  for (std::size_t i = 0; i < strings.size(); ++i) lines += fmt::format("#ZL 0,0, 1,R{}\n", i);
  EXPECT_EQ(panel.send(lines), "");
  const std::vector<sim::DrawnText> drawn = panel.drawn();
  ASSERT_EQ(drawn.size(), strings.size());
  for (std::size_t i = 0; i < strings.size(); ++i)
    EXPECT_EQ(to_utf8(panel.compilation().fonts->read_glyphs(font, drawn[i].codes).value()),
              strings[i]);
}

TEST(Scripts, TwoHundredChineseStringsFitOneFont) {
  std::vector<std::string> characters;
  for (char32_t c = 0x4E00; c < 0x4E00 + 500; ++c) characters.push_back(to_utf8(c));
  expect_all_shown("WenQuanYi Micro Hei", invented_strings(characters, ""));
}

TEST(Scripts, TwoHundredHindiStringsFitOneFont) {
  std::vector<std::string> syllables;
  for (const char* vowel : {"", "ा", "ि", "ी", "ु", "ू", "े", "ै", "ो", "ौ", "ं", "ृ", "ें", "ां"}) {
    for (char32_t consonant = 0x915; consonant <= 0x939; ++consonant)
      syllables.push_back(to_utf8(consonant) + vowel);
  }
  expect_all_shown("Noto Sans Devanagari", invented_strings(syllables, " "));
}

// The orders are those of Unicode's algorithm for a paragraph of that direction.
TEST(Direction, OfAMixedLineIsThatOfItsPagesLanguage) {
  const std::string source = R"(eDIPTFT43-A
StringTable: <t.csv>
TextFont: 1, "DejaVu Sans", 20
PowerOnMacro:
#ST 1
#ZF 1)";
  TextPanel panel(source, "id,English,Hebrew\n5,USB אב.,USB אב.\n6,x,\u200EUSB אב.\n");
  EXPECT_EQ(panel.messages(), "");
  const auto drawn_by = [&](std::string_view commands) {
    panel.send(commands);
    return panel.drawn().back();
  };
  EXPECT_TRUE(as_text(drawn_by("#ZL 0,0, 1,5").codes).starts_with("USB "));
  const sim::DrawnText hebrew = drawn_by("#MK 1\n#ZL 0,0, 1,5");
  EXPECT_TRUE(as_text(hebrew.codes).starts_with("."));
  EXPECT_TRUE(as_text(hebrew.codes).ends_with(" USB"));
  EXPECT_TRUE(panel.compilation().fonts->read_glyphs({ObjectKind::kFont, 1, Page{1}},
                                                     hebrew.codes) == U"USB אב.");
  EXPECT_TRUE(as_text(drawn_by("#ZL 0,0, 1,6").codes).starts_with("USB "));
}

}  // namespace
}  // namespace edipc::test
