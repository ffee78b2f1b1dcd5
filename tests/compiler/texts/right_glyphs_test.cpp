// Random projects, run in any order on any page: each glyph is the typed character's, or there is a
// message.
#include <fmt/format.h>

#include <random>

#include "assets/fonts/font_finder.h"
#include "assets/fonts/strike.h"
#include "compiler/texts/font_meanings.h"
#include "support/unicode.h"
#include "tests/compiler/texts/text_helpers.h"

namespace edipc::test {
namespace {

constexpr int kPages = 3;
constexpr int kMacros = 6;
constexpr int kOtherFont = 9;
/// Font 5 is the one that a reset chooses for keys.
const std::map<int, int> kEmOfFont = {{1, 11}, {2, 13}, {5, 15}};

/// The characters one by one, as their typeface has them. No code and no page has a part in it.
Frame dots_as_typed(int font, const std::u32string& text) {
  static std::map<int, ClusterPainter> painters;
  const int em = kEmOfFont.at(font);
  if (!painters.contains(font)) {
    painters.emplace(font, TextFontRequest{{.face = find_font("DejaVu Sans", {}).face, .size = em},
                                           {find_font("WenQuanYi Micro Hei", {}).face}});
  }
  std::vector<Frame> cells;
  for (const char32_t c : text) {
    const GlyphImage& glyph = painters.at(font).paint({c}, "").image;
    cells.push_back(to_cell(glyph, {own_width(glyph), 3 * em}, 2 * em));
  }
  return inked_rows(side_by_side_cells(cells));
}

/// A command's text.
struct Typed {
  std::u32string characters;
  std::vector<int> rows;
};

class RandomProject {
 public:
  explicit RandomProject(unsigned seed)
      : random_(seed), has_other_font_(seed % 3 == 1), is_crowded_(seed % 4 == 2) {
    write_table();
    source = "eDIPTFT43-A\nFontFallback: \"WenQuanYi Micro Hei\"\nStringTable: <t.csv>\n";
    for (const auto& [font, em] : kEmOfFont)
      source += fmt::format("TextFont: {}, \"DejaVu Sans\", {}\n", font, em);
    if (has_other_font_) source += "WinFont: 9, \"DejaVu Sans\", 0,0, 32-255, 12\n";
    declared_ = word(pick(3));
    source += fmt::format("HostText: 2, \"{}\"\n", to_utf8(declared_));
    source += "PowerOnMacro:\n#TC 0\n#ST 1\n#ZF 1\n";
    for (int number = 1; number <= kMacros; ++number) {
      write_macro(fmt::format("Macro: {}", number), number);
      if (pick(4) == 0) write_macro(fmt::format("Macro: {}[{}]", number, 1 + pick(2)), number);
    }
    write_macro("TouchMacro: 1", 0);
  }

  /// One thing that a host may do.
  std::string host_line() {
    switch (pick(8)) {
      case 0:
        return fmt::format("#MK {}", pick(kPages));
      case 1:
        return fmt::format("#{} {}", pick(2) == 0 ? "ZF" : "AF", any_font());
      case 2:
        return draw({{}, {pick(std::ssize(cells_))}});
      case 3:
        return draw({declared_, {}});
      case 4:
        return draw({cells_[pick(std::ssize(cells_))][pick(kPages)], {}});
      case 5:
        return "#MT 1";
      default:
        return fmt::format("#MN {}", 1 + pick(kMacros));
    }
  }

  /// Each text is drawn at an x of its own. One without glyphs has no place; if the host sent it,
  /// it is the latest. No macro has an empty text, so there it is wrong whichever is meant.
  [[nodiscard]] std::u32string meant_by(const sim::DrawnText& drawn) const {
    const bool is_latest = drawn.area.empty() && !drawn.origin.macro;
    const Typed& typed = is_latest ? texts_.back() : texts_.at(drawn.area.left);
    const Page page = drawn.font.value().page;
    std::u32string text = typed.characters;
    for (const int row : typed.rows) {
      const std::u32string& own = cells_[row][number_of(page)];
      text += own.empty() ? cells_[row][0] : own;
    }
    return text;
  }

  std::string source;
  std::string table = "id,a,b,c\n";

 private:
  int pick(std::ptrdiff_t count) { return static_cast<int>(random_() % count); }

  int any_font() {
    if (has_other_font_ && pick(3) == 0) return kOtherFont;
    return std::next(kEmOfFont.begin(), pick(3))->first;
  }

  std::u32string word(int script) {
    const std::array<std::u32string_view, 3> alphabets = {
        U"abcdefghxyzABH0189äöüßé~|&@#", U"абвгдежзиклмнопрстПЖЯ", U"αβγδεζηθλμξπΣΩ"};
    std::u32string text;
    for (int length = 2 + pick(5); length > 0; --length) {
      const bool is_chinese = script == 2 && is_crowded_;
      text += is_chinese ? static_cast<char32_t>(0x4E00 + pick(900))
                         : alphabets[script][pick(std::ssize(alphabets[script]))];
    }
    return text;
  }

  void write_table() {
    for (int row = is_crowded_ ? 140 : 5; row > 0; --row) {
      cells_.push_back({word(0), pick(6) == 0 ? U"" : word(1), word(2)});
      const auto& cells = cells_.back();
      table += fmt::format("Row{},{},{},{}\n", cells_.size() - 1, to_utf8(cells[0]),
                           to_utf8(cells[1]), to_utf8(cells[2]));
    }
  }

  std::string draw(const Typed& typed) {
    const auto x = static_cast<int>(texts_.size());
    texts_.push_back(typed);
    // An L keeps a label at its key's left edge.
    const bool is_key = pick(4) == 0;
    std::string line =
        is_key ? fmt::format("#AT {},50,479,90,0,0,\"L", x) : fmt::format("#ZL {},0,\"", x);
    for (const char32_t c : typed.characters)
      line += (c == '|' || c == '~' ? "\\" : "") + to_utf8(c);
    line += '"';
    if (!typed.rows.empty()) line += ",1";
    for (const int row : typed.rows) line += fmt::format(",Row{}", row);
    return line;
  }

  std::string macro_line(int number) {
    const int later = number + 1 + pick(kMacros);
    switch (pick(9)) {
      case 0:
        return fmt::format("#{} {}", pick(2) == 0 ? "ZF" : "AF", any_font());
      case 1:
        return later <= kMacros ? fmt::format("#MN {}", later) : "#MW";
      case 2:
        return pick(2) == 0 ? fmt::format("#MK {}", pick(kPages)) : "#MR";
      case 3:
        return later < kMacros ? fmt::format("#ME {},{},1", later, kMacros) : "";
      case 4:
      case 5:
        return draw({word(pick(3)), {}});
      default:
        return draw({pick(2) == 0 ? word(0) : U"", {pick(std::ssize(cells_)), pick(4)}});
    }
  }

  void write_macro(const std::string& header, int number) {
    source += header + (pick(2) == 0 ? "\n#AF 2\n" : "\n");
    for (int count = 2 + pick(4); count > 0; --count) {
      const std::string line = macro_line(number);
      // A text that only the WinFont shows would be an error.
      if (!line.ends_with("F 9")) source += line + '\n';
    }
    if (has_other_font_ && number == 0) source += "#ZF 9\n";
  }

  std::mt19937 random_;
  bool has_other_font_;
  bool is_crowded_;
  std::u32string declared_;
  std::vector<std::array<std::u32string, kPages>> cells_;
  std::vector<Typed> texts_;
};

struct Tally {
  int right = 0;
  int told = 0;
};

void run_project(unsigned seed, Tally& tally) {
  RandomProject project(seed);
  SCOPED_TRACE(fmt::format("seed {}\n{}", seed, project.source));
  TextPanel panel(project.source, project.table);
  for (int step = 0; step < 60; ++step) {
    const std::string line = project.host_line();
    const bool host_was_told = !panel.send(line).empty();
    panel.display().advance(std::chrono::seconds(2));
    for (const sim::DrawnText& text : panel.drawn()) {
      const ObjectId font = text.font.value();
      const std::u32string meant = project.meant_by(text);
      const bool is_right =
          font.number == kOtherFont
              ? panel.compilation().fonts->read_glyphs(font, text.codes) == meant
              : inked_rows(panel.dots_of(text)) == dots_as_typed(font.number, meant);
      const std::string complaint = panel.compilation().fonts->complaint(
          font, text.origin.macro, text.origin.offset, text.missing);
      const bool was_told = !complaint.empty() || (!text.origin.macro && host_was_told);
      if (is_right) ++tally.right;
      if (!is_right) ++tally.told;
      ASSERT_TRUE(is_right || was_told) << line << " in font " << font.number << " on page "
                                        << number_of(font.page) << ": " << to_utf8(meant);
      // A message is the least. What a macro draws in a TextFont must be right, and no alarm.
      if (!text.origin.macro || font.number == kOtherFont) continue;
      ASSERT_TRUE(is_right) << to_utf8(meant);
      ASSERT_EQ(complaint, "");
    }
  }
}

TEST(RightGlyphs, InRandomProjectsRunInAnyOrder) {
  const char* wanted = std::getenv("EDIPC_TEXT_SEEDS");
  const unsigned seeds = wanted != nullptr ? static_cast<unsigned>(std::stoi(wanted)) : 24;
  Tally tally;
  for (unsigned seed = 1; seed <= seeds && !HasFailure(); ++seed) run_project(seed, tally);
  RecordProperty("right", tally.right);
  RecordProperty("told", tally.told);
  EXPECT_GT(tally.right, 5 * tally.told);
  EXPECT_GT(tally.told, 0);
}

}  // namespace
}  // namespace edipc::test
