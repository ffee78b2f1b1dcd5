#include "compiler/directives/garbled_cells.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr const char* kSaveAsUnicode = "save the table as .xlsx, or as \"CSV UTF-8\"";

bool is_ascii_letter(char32_t c) { return c < 128 && std::isalpha(static_cast<int>(c)) != 0; }

bool has_lost_letters(std::u32string_view text) {
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    // "Zatrzyma? pomp?" or "pr?bka": a question mark does not stand before a small letter.
    if (text[i] == '?' && text[i + 1] >= 'a' && text[i + 1] <= 'z' && text.find('=') == text.npos)
      return true;
  }
  return false;
}

bool is_mostly_question_marks(std::u32string_view text) {
  const auto marks = std::ranges::count(text, '?');
  const bool has_pair = text.find(U"??") != std::u32string_view::npos;
  const auto letters =
      std::ranges::count_if(text, [](char32_t c) { return c > 127 || is_ascii_letter(c); });
  return has_pair && marks > letters;
}

/// "TÃ¼r": as Windows-1252, its characters are the bytes of other UTF-8.
bool is_encoded_twice(std::string_view cell) {
  if (is_ascii(cell)) return false;
  std::string bytes;
  for (const char32_t c : to_utf32(cell)) {
    const std::optional<std::uint8_t> byte = to_windows_1252(c);
    if (!byte) return false;
    bytes += static_cast<char>(*byte);
  }
  const std::u32string once = to_utf32(bytes);
  // "ß…" and "É»" are such bytes by chance, and would stand for rare letters.
  const auto is_rare = [](char32_t c) {
    return (c >= 0x240 && c < 0x370) || (c >= 0x700 && c < 0x900);
  };
  return once.find(kReplacementCharacter) == std::u32string::npos &&
         std::ranges::none_of(once, is_rare);
}

/// No Western word has four accents in a row or consists of three, and none has a sign such as ³
/// or ¹ between its letters.
bool is_no_western_text(std::u32string_view text) {
  constexpr std::u32string_view kNeverInWords = U"£¥¦¨©¬®¯±³¶¸¹¼½¾÷ƒ†‡ˆ‰˜";
  const auto is_letter = [&](char32_t c) {
    return is_ascii_letter(c) || (c >= 0xC0 && c <= 0x17F) ||
           kNeverInWords.find(c) != std::u32string_view::npos;
  };
  int in_a_row = 0;
  int accents = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char32_t c = text[i];
    const bool is_punctuation = std::u32string_view(U"\u00A0«»‘’‚“”„–—…°·•€").find(c) != text.npos;
    in_a_row = c > 127 && !is_punctuation ? in_a_row + 1 : 0;
    if (c >= 0xC0 && c <= 0xFF && c != U'×') ++accents;
    if (in_a_row >= 4 || (c >= 0x80 && c < 0xA0)) return true;
    const bool is_inside =
        i > 0 && i + 1 < text.size() && is_letter(text[i - 1]) && is_letter(text[i + 1]);
    if (is_inside && kNeverInWords.find(c) != std::u32string_view::npos) return true;
  }
  return accents >= 2 && std::ranges::none_of(text, is_ascii_letter);
}

/// The code page that Windows uses for a language, unless that is 1252.
std::string_view code_page_for(std::string_view language) {
  constexpr auto kCodePages = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"CP1250", "bs cs hr hu pl ro sk sl"},
      {"CP1251", "be bg kk mk mn ru sr uk"},
      {"CP1253", "el"},
      {"CP1254", "az tr"},
      {"CP1255", "he"},
      {"CP1256", "ar fa ur"},
      {"CP1257", "lt lv"},
      {"CP1258", "vi"},
      {"CP874", "th"},
      {"CP932", "ja"},
      {"GBK", "zh"},
      {"CP949", "ko"},
  });
  const std::string primary = to_lower(language.substr(0, language.find('-')));
  for (const auto& [code_page, languages] : kCodePages) {
    if (std::ranges::count(split(languages, ' '), primary) > 0) return code_page;
  }
  return {};
}

/// Whether a letter of the text would be another in that code page.
bool reads_otherwise(std::u32string_view text, std::string_view code_page) {
  if (std::ranges::all_of(text, [](char32_t c) { return c < 128; })) return false;
  const std::array<char32_t, 256> table = code_page_characters(code_page);
  return std::ranges::any_of(text, [&](char32_t c) {
    const std::optional<std::uint8_t> byte = to_windows_1252(c);
    return c > 127 && byte && table[*byte] != c;
  });
}

/// Central European and Turkish letters come out as Western ones that no one language has together.
bool mixes_alphabets(const std::vector<std::string_view>& column) {
  constexpr auto kAlphabets = std::to_array<std::u32string_view>(
      {U"äöüßéèà", U"àâæçéèêëîïôùûüÿœ", U"áéíóúüñàèòçï", U"áâãàçéêíóôõúü", U"àèéìíîòóùú",
       U"æøåéóòôèü", U"åäöéüšžõ", U"áéíóúýþæöðø", U"áéíóúàèëïöüê"});
  std::string all;
  for (const std::string_view cell : column) all += cell;
  std::u32string letters = to_utf32(fold_case(all));
  std::erase_if(letters, [](char32_t c) { return c < 0xDF || c > 0x17F || c == U'÷'; });
  // A name from another language may bring a few letters of its own.
  return std::ranges::none_of(kAlphabets, [&](std::u32string_view alphabet) {
    const auto strange = std::ranges::count_if(
        letters, [&](char32_t c) { return alphabet.find(c) == std::u32string_view::npos; });
    return strange < 2 || strange * 10 < std::ssize(letters);
  });
}

}  // namespace

bool is_formula_error(std::string_view cell) {
  cell = trim(cell);
  if (cell.starts_with("Err:")) return parse_int(cell.substr(4)).has_value();
  if (cell == "#N/A" || cell == "#NV" || cell == "#N/D" || cell == "#N/B" || cell == "#Н/Д")
    return true;
  // "#NAME?", "#DIV/0!", "#WERT!", "#¡REF!" and their like.
  const bool has_form =
      cell.size() > 4 && cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
  return has_form &&
         std::ranges::none_of(cell, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); });
}

std::optional<Garbling> find_lost_letters(const std::vector<std::string_view>& column) {
  std::vector<std::size_t> of_marks;
  std::size_t filled = 0;
  for (std::size_t i = 0; i < column.size(); ++i) {
    const std::u32string text = to_utf32(column[i]);
    if (!text.empty()) ++filled;
    if (is_encoded_twice(column[i])) {
      return Garbling{i, "looks like UTF-8 that was once opened as Windows-1252",
                      "go back to a copy from before that, and keep the table as .xlsx"};
    }
    if (has_lost_letters(text)) return Garbling{i, "has a ? in place of a letter", kSaveAsUnicode};
    if (is_mostly_question_marks(text)) of_marks.push_back(i);
  }
  // One "???" among many texts may be meant, for a value that is not known.
  if (of_marks.empty() || (of_marks.size() * 4 < filled && of_marks.size() < 3))
    return std::nullopt;
  const bool is_placeholder =
      of_marks.size() == 1 && filled > 1 && trim(column[of_marks[0]]) == "???";
  if (is_placeholder) return std::nullopt;
  return Garbling{of_marks[0], "has question marks in place of its letters", kSaveAsUnicode};
}

std::optional<Garbling> find_other_code_page(const std::vector<std::string_view>& column,
                                             std::string_view language) {
  const std::string_view expected = code_page_for(language);
  const bool is_mixed = language.empty() && mixes_alphabets(column);
  for (std::size_t i = 0; i < column.size(); ++i) {
    if (is_ascii(column[i])) continue;
    const std::u32string text = to_utf32(column[i]);
    const bool is_wrong =
        expected.empty() ? is_mixed || is_no_western_text(text) : reads_otherwise(text, expected);
    if (!is_wrong) continue;
    return Garbling{i, "was read as Windows-1252, but seems to be in another code page",
                    fmt::format("{}, or name its code page, as in --encoding {}", kSaveAsUnicode,
                                expected.empty() ? "CP1251" : expected)};
  }
  return std::nullopt;
}

}  // namespace edipc
