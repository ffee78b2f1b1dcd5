#include "preview/screen_text.h"

#include <fmt/core.h>

#include "assets/fonts/character_sets.h"
#include "assets/fonts/text_layout.h"
#include "compiler/texts/font_meanings.h"
#include "support/encoding.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr char32_t kWideGap = U'\t';
constexpr char32_t kLineEnd = U'\n';

/// What to take a font for when its characters are unknown.
enum class Guess { kDisplayCodePage, kWindows1252 };

/// A ShownText in characters, and turned so that it runs from left to right.
struct Stretch {
  std::u32string text;
  Rect area;
  int angle;
  bool continues;
};

std::u32string guess_characters(ByteView codes, Guess guess) {
  static const CharacterMap kDisplayCharacters = display_code_page();
  std::u32string text;
  for (const std::uint8_t code : codes) {
    const bool as_display = guess == Guess::kDisplayCodePage && kDisplayCharacters.contains(code);
    text += as_display ? kDisplayCharacters.at(code) : from_windows_1252(code);
  }
  return text;
}

std::vector<Stretch> stretches_of(const std::vector<sim::ShownText>& texts, const Project* project,
                                  Guess guess) {
  std::vector<Stretch> stretches;
  for (const sim::ShownText& shown : texts) {
    std::optional<std::u32string> text = read_codes(project, shown.font, shown.codes);
    if (!text) text = guess_characters(shown.codes, guess);
    const Rect upright = turn_about({}, shown.area, (4 - shown.angle) % 4);
    stretches.push_back({with_plain_blanks(*text), upright, shown.angle, shown.continues});
  }
  return stretches;
}

bool follows_in_row(const Stretch& left, const Stretch& right) {
  const int shared_height =
      std::min(left.area.bottom, right.area.bottom) - std::max(left.area.top, right.area.top) + 1;
  return left.angle == right.angle && right.area.left > left.area.left &&
         right.area.left >= left.area.right &&
         2 * shared_height >= std::min(left.area.height(), right.area.height());
}

const Stretch* next_in_row(const Stretch& left, const std::vector<Stretch>& all) {
  const Stretch* nearest = nullptr;
  for (const Stretch& right : all) {
    if (follows_in_row(left, right) && (nearest == nullptr || right.area.left < nearest->area.left))
      nearest = &right;
  }
  return nearest;
}

std::u32string gap_between(const Stretch& left, const Stretch& right) {
  const int dots = right.area.left - left.area.right - 1;
  if (dots <= 0) return U"";
  return {dots > std::max(left.area.height(), right.area.height()) ? kWideGap : U' '};
}

std::vector<std::u32string> rows_of(std::vector<Stretch> stretches) {
  std::ranges::stable_sort(stretches, {}, [](const Stretch& stretch) { return stretch.area.top; });
  std::map<const Stretch*, const Stretch*> next;
  std::set<const Stretch*> followers;
  for (const Stretch& stretch : stretches) {
    next[&stretch] = next_in_row(stretch, stretches);
    followers.insert(next[&stretch]);
  }
  std::vector<std::u32string> rows;
  for (const Stretch& first : stretches) {
    if (followers.contains(&first)) continue;
    std::u32string row = first.text;
    for (const Stretch* left = &first; next[left] != nullptr; left = next[left])
      row += gap_between(*left, *next[left]) + next[left]->text;
    rows.push_back(std::move(row));
  }
  return rows;
}

void add_paragraphs(const std::vector<Stretch>& stretches, std::vector<std::u32string>& readings) {
  for (std::size_t i = 1; i < stretches.size(); ++i) {
    if (!stretches[i].continues) continue;
    if (!stretches[i - 1].continues) readings.push_back(stretches[i - 1].text);
    readings.back() += kLineEnd + stretches[i].text;
  }
}

bool is_digit_character(char32_t c) { return c >= U'0' && c <= U'9'; }

/// Of the scripts that put blanks between words: Latin to Arabic, and those of India.
bool is_word_letter(char32_t c) {
  if (c < 0x80) return (c >= U'a' && c <= U'z') || (c >= U'A' && c <= U'Z');
  const bool sign = c == U'×' || c == U'÷' || c == U'،' || c == U'؟' || c == U'।';
  return !sign && ((c >= 0xC0 && c < 0xE00) || (c >= 0x1E00 && c < 0x2000));
}

bool is_number_joint(char32_t c) { return c == U'.' || c == U',' || c == U':'; }

/// Whether a word or a number goes on across the place before `text[at]`.
bool cuts_word(std::u32string_view text, std::size_t at) {
  if (at == 0 || at >= text.size()) return false;
  const char32_t earlier = at >= 2 ? text[at - 2] : 0;
  const char32_t before = text[at - 1];
  const char32_t after = text[at];
  const char32_t later = at + 1 < text.size() ? text[at + 1] : 0;
  if (is_word_letter(before) && is_word_letter(after)) return true;
  if (is_digit_character(before))
    return is_digit_character(after) || (is_number_joint(after) && is_digit_character(later));
  if (!is_digit_character(after)) return false;
  if (is_number_joint(before)) return is_digit_character(earlier);
  const bool minus = before == U'-' || before == U'−';
  return minus && !is_digit_character(earlier) && !is_word_letter(earlier);
}

/// A line may end without a blank after a hyphen, or in a script that has no blanks.
bool is_soft_line_end(std::u32string_view text, std::size_t at) {
  if (text[at] != kLineEnd || at == 0) return false;
  return !is_word_letter(text[at - 1]) && !is_digit_character(text[at - 1]);
}

bool stands_at(std::u32string_view text, std::size_t at, std::u32string_view wanted) {
  if (cuts_word(text, at)) return false;
  for (const char32_t c : wanted) {
    const bool parts = c == U' ' || c == U'|';
    if (!parts && at < text.size() && is_soft_line_end(text, at)) ++at;
    if (at == text.size()) return false;
    const char32_t shown = text[at++];
    const bool gap = (shown == kLineEnd && parts) || (shown == kWideGap && c == U' ');
    if (shown != c && !gap) return false;
  }
  return !cuts_word(text, at);
}

bool any_holds(const std::vector<std::u32string>& texts, std::u32string_view wanted) {
  for (const std::u32string& text : texts) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (stands_at(text, at, wanted)) return true;
    }
  }
  return false;
}

}  // namespace

std::optional<std::u32string> read_codes(const Project* project, std::optional<ObjectId> font,
                                         ByteView codes) {
  if (!font) return guess_characters(codes, Guess::kDisplayCodePage);
  if (project == nullptr || !project->compilation.fonts) return std::nullopt;
  return project->compilation.fonts->read_glyphs(*font, codes);
}

std::u32string with_plain_blanks(std::u32string_view text) {
  std::u32string plain;
  for (const char32_t c : text) {
    if (!is_blank(c)) {
      plain += c;
    } else if (!plain.empty() && plain.back() != U' ') {
      plain += U' ';
    }
  }
  if (plain.ends_with(U' ')) plain.pop_back();
  return plain;
}

ScreenText::ScreenText(const sim::Display& display, const Project* project) {
  const std::vector<sim::ShownText> texts = display.shown_texts();
  const std::vector<Stretch> usual = stretches_of(texts, project, Guess::kDisplayCodePage);
  const std::vector<Stretch> other = stretches_of(texts, project, Guess::kWindows1252);
  rows_ = rows_of(usual);
  if (!std::ranges::equal(usual, other, {}, &Stretch::text, &Stretch::text)) {
    other_readings_ = rows_of(other);
    add_paragraphs(other, other_readings_);
  }
  add_paragraphs(usual, other_readings_);
}

bool ScreenText::contains(std::u32string_view wanted) const {
  const std::u32string plain = with_plain_blanks(wanted);
  return any_holds(rows_, plain) || any_holds(other_readings_, plain);
}

std::string ScreenText::describe() const {
  constexpr std::size_t kLongestList = 600;
  std::set<std::u32string> listed;
  std::string list;
  for (const std::u32string& row : rows_) {
    for (std::size_t start = 0; start < row.size();) {
      const std::size_t end = std::min(row.find(kWideGap, start), row.size());
      const std::u32string text = row.substr(start, end - start);
      start = end + 1;
      if (!listed.insert(text).second) continue;
      if (list.size() > kLongestList) return list + " and more";
      list += fmt::format(R"({}"{}")", list.empty() ? "" : ", ", to_utf8(text));
    }
  }
  return list.empty() ? "no text" : list;
}

}  // namespace edipc
