#include "support/shell.h"

#include <fnmatch.h>

#include <random>

#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

std::string word_from(std::string_view alphabet, std::size_t longest, std::mt19937& random) {
  std::string word(1 + random() % longest, ' ');
  for (char& c : word) c = alphabet[random() % alphabet.size()];
  return word;
}

TEST(ShellWords, ComeBackWholeFromAShell) {
  std::mt19937 random(1);
  std::string script = "printf '%s\\n'";
  std::string expected;
  for (int round = 0; round < 300; ++round) {
    const std::string text = word_from("ab '\"\\$`!#&;*?~()<>|{},=%", 6, random);
    script += ' ' + shell_word(text);
    expected += text + '\n';
  }
  EXPECT_EQ(run({"bash", "-c", script}, "/").out, expected);
  EXPECT_EQ(shell_word("art/größe-1.kmc"), "art/größe-1.kmc");
}

TEST(WindowsCommandLines, AQuoteAfterAFoldersBackslashEndsTheWord) {
  for (const auto& [typed, meant] : {
           std::pair(R"(-I "C:\a b\" -D Big)", R"(-I "C:\a b\\" -D Big)"),
           {R"(-I "C:\a\" -I "D:\b c\" -q)", R"(-I "C:\a\\" -I "D:\b c\\" -q)"},
           {R"(-I"\\host\share\" "--include=..\x\" -o "a b")",
            R"(-I"\\host\share\\" "--include=..\x\\" -o "a b")"},
           {R"(-D "!T!=7\" x" -o "out\")", R"(-D "!T!=7\" x" -o "out\\")"},
           {R"(-o "new icons\")", R"(-o "new icons\\")"},
           {R"(-o "out\" -D "!T!=a b")", R"(-o "out\\" -D "!T!=a b")"},
       }) {
    EXPECT_EQ(close_quoted_folders(typed), meant);
  }
}

TEST(WindowsCommandLines, QuotesInTextsStay) {
  for (const char* line : {
           R"(send "#ZL 1,1,\"Hi\"" "#ZL 1,1,\" a \" ")",
           R"(-D "!Title!=7\" panel" -o "a b.DF")",
           R"(--after "\"C:\my tools\test.exe\" {port}")",
           R"(--after "C:\test.exe \"C:\logs\a b\" {port}")",
           R"(-I "C:\a\\" -D Big)",
           R"(-I C:\a\ -D N=\"x\")",
       }) {
    EXPECT_EQ(close_quoted_folders(line), line);
  }
}

TEST(Wildcards, MatchAsTheCLibraryDoes) {
  std::mt19937 random(1);
  for (int round = 0; round < 20'000; ++round) {
    const std::string pattern = word_from("aB.**?", 5, random);
    const std::string name = word_from("Ab.", 6, random);
    if (pattern.ends_with(".*")) continue;
    const bool fits = fnmatch(to_lower(pattern).c_str(), to_lower(name).c_str(), FNM_PERIOD) == 0;
    ASSERT_EQ(matches_wildcards(pattern, name), fits) << pattern << ' ' << name;
  }
}

TEST(Wildcards, KnowWindowsHabitsButNoShortNames) {
  EXPECT_TRUE(matches_wildcards("*.*", "README"));
  EXPECT_TRUE(matches_wildcards("?pfel.PNG", "Äpfel.png"));
  EXPECT_FALSE(matches_wildcards("*.png", "logo.png_old"));
  EXPECT_FALSE(matches_wildcards("*1.png", "a long name.png"));
  EXPECT_FALSE(matches_wildcards("*.png", "._logo.png"));
}

}  // namespace
}  // namespace edipc::test
