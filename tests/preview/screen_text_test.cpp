#include "preview/screen_text.h"

#include <fmt/core.h>

#include <random>

#include "support/unicode.h"
#include "tests/preview/built_project.h"

namespace edipc::test {
namespace {

/// Takes commands in ASCII mode, where a CR ends a text.
class Reader {
 public:
  explicit Reader(std::string_view model)
      : project_(project_of(
            fmt::format("{}\nInclude <default_font.kmi>\nPowerOnMacro:\n#TC 0\n#ZF 2", model))),
        display_(watched_display(project_)) {}

  void start(std::string_view commands) {
    display_->power_on();
    send(commands);
  }
  void send(std::string_view commands) { display_->receive(as_bytes(commands)); }
  [[nodiscard]] ScreenText text() const { return {*display_, &project_}; }

 private:
  Project project_;
  std::unique_ptr<sim::Display> display_;
};

TEST(ScreenText, HoldsWhatAPersonWouldRead) {
  struct Case {
    const char* commands;
    const char* text;
    bool seen;
  };
  const std::vector<Case> cases = {
      {"#ZL 0,0,62.5 \xF8"
       "C\r",
       "62.5 °C", true},
      {"#ZL 0,0,62.5 \xF8"
       "C\r",
       "62.5", true},
      {"#ZL 0,0,62.5\r", "2.5", false},
      {"#ZL 0,0,62.5\r", "62", false},
      {"#ZL 0,0,62.5\r", "5", false},
      {"#ZL 0,0,-4\r", "4", false},
      {"#ZL 0,0,Running\r", "Run", false},
      {"#ZL 0,0,a    b\r", "a b", true},
      {"#ZR 99,0,62.5\r#ZL 106,0,ml\r", "62.5 ml", true},
      {"#ZL 0,0,1\r#ZL 50,0,2\r", "12", false},
      {"#ZL 0,0,Lid|open\r", "Lid open", true},
      {"#ZL 0,0,Lid|open\r", "Lid|open", true},
      {"#ZL 0,0,1|2\r", "12", false},
      {"#ZL 0,0,Lid\r#ZL 0,100,open\r", "Lid open", false},
      {"#ZW 1,#ZL 50,200,Turned round\r", "Turned round", true},
      {"#ZL 460,0,Cut off\r", "Cut off", false},
      {"#ZL 0,0,Covered\r#RF 0,0,20,20,3,", "Covered", false},
      {"#FZ 1,1,#ZL 0,0,Black\r", "Black", false},
      {"#ZL 0,0,White\r#DF 8,", "White", false},
      {"#ZL 0,0,Moved\r#RC 0,0,99,19,0,50,#RL 0,0,99,19,", "Moved", true},
      {"#AE 0,0,#AF 2,#FA 8,8,#AT 0,0,99,49,1,0,Start\r", "Start", true},
      {"Boot 12\r\n", "Boot 12", true},
      {"Boot 12\r\n", "2", false},
      {"#TW 1,1,1,20,2,one\r\ntwo\r\nthree", "two", true},
      {"#TW 1,1,1,20,2,one\r\ntwo\r\nthree", "one", false},
  };
  Reader reader("eDIPTFT43-A");
  for (const auto& [commands, text, seen] : cases) {
    reader.start(commands);
    const ScreenText screen = reader.text();
    EXPECT_EQ(screen.contains(to_utf32(text)), seen) << text << " in " << screen.describe();
  }
}

TEST(ScreenText, ADisplayThatIsOffShowsNone) {
  Reader reader("eDIP240");
  reader.start("#ZL 0,0,Dark\r");
  EXPECT_EQ(reader.text().describe(), R"("Dark")");
  reader.send("#DA ");
  EXPECT_EQ(reader.text().describe(), "no text");
}

// The model is a word for each of four rows, and a copy of them for the clipboard.
TEST(ScreenText, FollowsAnyOrderOfDrawingErasingAndRestoring) {
  const std::array<std::string, 5> words = {"", "alpha", "beta", "gamma", "delta"};
  Reader reader("eDIP240");
  reader.start("#ZV 4,#CB ");
  std::array<std::size_t, 4> rows{};
  std::array<std::size_t, 4> saved{};
  std::mt19937 random(1);
  for (int step = 0; step < 150; ++step) {
    const std::size_t row = random() % rows.size();
    const std::size_t top = 20 * row;
    const std::string box = fmt::format("0,{},99,{},", top, top + 15);
    const std::size_t action = random() % 7;
    if (action < 3) {
      rows[row] = 1 + random() % 4;
      reader.send(fmt::format("#RL {}#ZL 2,{},{}\r", box, top + 2, words[rows[row]]));
    } else if (action == 3) {
      rows[row] = 0;
      reader.send((random() % 2 == 0 ? "#RL " : "#RS ") + box);
    } else if (action == 4) {
      reader.send("#RI " + box);
    } else if (action == 5) {
      saved = rows;
      reader.send("#CB ");
    } else {
      rows = saved;
      reader.send("#CR ");
    }
    const ScreenText screen = reader.text();
    for (std::size_t word = 1; word < words.size(); ++word) {
      ASSERT_EQ(screen.contains(to_utf32(words[word])), std::ranges::count(rows, word) > 0)
          << words[word] << " at step " << step << " in " << screen.describe();
    }
  }
}

TEST(ScreenText, AnOldTextOutlastsAFloodOfNewOnes) {
  Reader reader("eDIP240");
  reader.start("#ZV 4,#ZL 0,0,Saved\r#CB #DL #ZL 0,20,Title\r");
  for (int i = 0; i < 700; ++i) reader.send("#ZL 0,200,thirty glyphs, all off the screen\r");
  EXPECT_TRUE(reader.text().contains(U"Title"));
  reader.send("#CR ");
  EXPECT_EQ(reader.text().describe(), R"("Saved")");
}

}  // namespace
}  // namespace edipc::test
