#include "compiler/directives/table_headings.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/bytes.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// Each language's tag, and its names in lower case: English, German and its own.
constexpr std::string_view kLanguages =
    "af afrikaans;am amharic;ar arabic arabisch العربية;az azerbaijani;be belarusian беларуская;"
    "bg bulgarian bulgarisch български;bn bengali bangla বাংলা;bs bosnian bosanski;"
    "ca catalan katalanisch català;cs czech tschechisch čeština česky;cy welsh;"
    "da danish dänisch dansk;de german deutsch;el greek griechisch ελληνικά;en english englisch;"
    "es spanish spanisch español;et estonian estnisch eesti;eu basque;fa persian farsi persisch "
    "فارسی;"
    "fi finnish finnisch suomi;fr french französisch français;ga irish;gl galician;gu gujarati;"
    "he hebrew hebräisch עברית;hi hindi हिन्दी हिंदी;hr croatian kroatisch hrvatski;"
    "hu hungarian ungarisch magyar;hy armenian;id indonesian indonesisch;is icelandic isländisch;"
    "it italian italienisch italiano;ja japanese japanisch 日本語;ka georgian;kk kazakh;km khmer;"
    "kn kannada;ko korean koreanisch 한국어;ku kurdish;lo lao;lt lithuanian litauisch lietuvių;"
    "lv latvian lettisch latviešu;mk macedonian mazedonisch македонски;ml malayalam;mn mongolian;"
    "mr marathi मराठी;ms malay;mt maltese;my burmese myanmar;nb norwegian norwegisch norsk;ne "
    "nepali;"
    "nl dutch niederländisch nederlands;no;or odia;pa punjabi;pl polish polnisch polski;ps pashto;"
    "pt portuguese portugiesisch português;ro romanian rumänisch română;ru russian russisch "
    "русский;"
    "sd sindhi;si sinhala sinhalese;sk slovak slowakisch slovenčina;"
    "sl slovenian slovene slowenisch slovenščina;sq albanian;sr serbian serbisch srpski српски;"
    "sv swedish schwedisch svenska;sw swahili;ta tamil தமிழ்;te telugu;th thai ไทย;"
    "tr turkish türkisch türkçe;uk ukrainian ukrainisch українська;ur urdu اردو;uz uzbek;"
    "vi vietnamese vietnamesisch;zh chinese chinesisch 中文 简体中文;zh-hant 繁體中文";

bool is_one_of(std::string_view word, std::string_view words) {
  return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// In lower case. "MaxLength" and "max_length" are two words each.
std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words(1);
  unsigned char last = 0;
  for (const unsigned char c : as_bytes(heading)) {
    const bool is_letter = c > 127 || std::isalpha(c) != 0;
    const bool starts_word = std::islower(last) != 0 && std::isupper(c) != 0;
    if ((!is_letter || starts_word) && !words.back().empty()) words.emplace_back();
    if (is_letter) words.back() += static_cast<char>(c);
    last = c;
  }
  if (words.back().empty()) words.pop_back();
  for (std::string& word : words) word = fold_case(word);
  return words;
}

/// Empty unless the word is a language's tag or name.
std::string_view tag_for(std::string_view word) {
  static const std::string folded = fold_case(kLanguages);
  for (const std::string_view language : split(folded, ';')) {
    const std::vector<std::string_view> names = split(language, ' ');
    if (std::ranges::count(names, word) > 0) return names[0];
  }
  return {};
}

std::string with_hyphens(std::string_view tag) {
  std::string text(tag);
  std::ranges::replace(text, '_', '-');
  return text;
}

std::string tag_in_name(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  if (is_language_tag(name) && words[0].size() == 2 && !tag_for(words[0]).empty())
    return with_hyphens(name);
  for (const std::string& word : words) {
    // Two letters are a tag only at the end, as in "Text DE", and not in "Text on screen".
    if (word.size() == 2 && &word != &words.back()) continue;
    const std::string_view tag = tag_for(word);
    if (tag == "zh" && std::ranges::count(words, "traditional") > 0) return "zh-Hant";
    if (!tag.empty()) return std::string(tag);
  }
  return {};
}

bool is_remarks_word(const std::string& word) {
  const auto starts_it = [&](const char* start) { return word.starts_with(start); };
  return std::ranges::any_of(std::array{"comment", "remark", "context", "descript", "kommentar",
                                        "bemerkung", "beschreibung", "anmerkung", "hinweis"},
                             starts_it) ||
         is_one_of(word,
                   " note notes notiz notizen kontext max maximum maxlen maxlength length len länge"
                   " laenge limit width breite chars characters zeichen pixels status state"
                   " reviewed reviewer approved author translator übersetzer date datum modified"
                   " screenshot location usage hint hints instruction instructions category tags ");
}

}  // namespace

bool is_key_heading(std::string_view heading) {
  const std::string name = to_lower(trim(heading));
  return name.empty() ||
         is_one_of(name, " id # nr nr. no. number nummer index name key constant string ");
}

bool is_comment_heading(std::string_view heading) {
  const std::string name = to_lower(trim(heading));
  return std::ranges::any_of(
      std::array{"comment", "note", "remark", "context", "description", "kommentar", "bemerkung"},
      [&](const char* word) { return name.starts_with(word); });
}

bool is_remarks_heading(std::string_view heading) {
  // In "German (max. 20)" the remark is about a language.
  const std::string_view subject = heading.substr(0, heading.find_first_of("(["));
  return std::ranges::any_of(words_of(subject), is_remarks_word);
}

bool is_language_heading(std::string_view heading) {
  const std::string name = to_lower(trim(heading));
  // Other tags are words too, such as "ja" and "no".
  if (name.size() <= 3) return is_one_of(name, " en de fr es it nl pt pl cs sv ru el zh ar ko tr ");
  const LanguageHeading read = read_language_heading(heading);
  return !read.tag.empty() && (words_of(read.name).size() <= 1 || is_language_tag(name));
}

LanguageHeading read_language_heading(std::string_view heading) {
  LanguageHeading read{trim(heading)};
  const std::size_t open = read.name.find_last_of("([");
  if (open != std::string_view::npos && (read.name.ends_with(')') || read.name.ends_with(']'))) {
    const std::string_view inner = trim(read.name.substr(open + 1, read.name.size() - open - 2));
    // In "English (UK)" the brackets hold a country.
    if (is_language_tag(inner) && std::islower(static_cast<unsigned char>(inner[0])) != 0) {
      read.tag = with_hyphens(inner);
      read.name = trim(read.name.substr(0, open));
    } else {
      read.tag = tag_in_name(read.name.substr(0, open));
    }
  }
  if (to_lower(read.name).starts_with("page ")) read.name = trim(read.name.substr(5));
  if (read.tag.empty()) read.tag = tag_in_name(read.name);
  return read;
}

bool is_language_tag(std::string_view text) {
  const std::string tag = with_hyphens(text);
  const std::vector<std::string_view> parts = split(tag, '-');
  const auto is_subtag = [](std::string_view part) {
    return part.size() >= 2 && part.size() <= 8 &&
           std::ranges::all_of(part, [](unsigned char c) { return std::isalnum(c) != 0; });
  };
  return !tag.empty() && std::ranges::all_of(parts, is_subtag) && parts[0].size() <= 3 &&
         std::ranges::all_of(parts[0], [](unsigned char c) { return std::isalpha(c) != 0; });
}

}  // namespace edipc
