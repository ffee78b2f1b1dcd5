#include "assets/fonts/line_breaks.h"

#include <linebreak.h>

#include <random>

#include "support/unicode.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

TEST(LineBreaks, AreThoseOfLibunibreak) {
  constexpr std::u32string_view kCharacters =
      U"abZ09   -/.,:!?()[\"'%$«»„“—…\u00A0\u00AD\u200B\u2060жאبก中ゃー。、（가😀";
  init_linebreak();
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    // After a sign, version 1.1 takes a mark for a letter, against Unicode's rule LB9.
    std::u32string text = U"a\u0301";
    for (int i = 0; i < 8; ++i) text += kCharacters[random() % kCharacters.size()];
    const std::vector<utf32_t> plain(text.begin(), text.end());
    std::string verdicts(text.size(), 0);
    set_linebreaks_utf32(plain.data(), plain.size(), nullptr, verdicts.data());
    const std::vector<bool> ours = line_break_chances(text);
    for (std::size_t i = 0; i < ours.size(); ++i)
      ASSERT_EQ(ours[i], verdicts[i] != LINEBREAK_NOBREAK) << to_utf8(text) << " after " << i;
  }
}

}  // namespace
}  // namespace edipc::test
