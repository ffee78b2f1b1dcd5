// Which code each character of a text gets.

#include <fmt/core.h>

#include "compiler/values/evaluator.h"
#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// What a word processor puts in without being asked.
bool is_pasted(char32_t c) {
  return std::u32string_view(U"\u00A0‘’‚“”„–—").find(c) != std::u32string_view::npos;
}

int code_in_fonts(const FontCodes& fonts, char32_t c, Span span) {
  const auto found = fonts.find(c);
  if (found == fonts.end()) {
    throw SourceError(
        span,
        fmt::format("{} has no code: it is not in Windows-1252, and no WinFont holds it",
                    describe_character(c)),
        is_blank(c) ? "replace it by a plain blank"
                    : "add a WinFont whose script has it, or give it a code in a CodeTable");
  }
  if (found->second.size() == 1) return *found->second.begin();
  std::vector<std::string> codes;
  for (const int code : found->second) codes.push_back(std::to_string(code));
  throw SourceError(span,
                    fmt::format("the WinFonts disagree on {}: they give it the codes {}",
                                describe_character(c), join_words(codes)),
                    "choose one in a CodeTable");
}

}  // namespace

int Evaluator::code_of(char32_t c, const Place& place) {
  const std::optional<std::uint8_t> western = to_windows_1252(c);
  if (western && !is_pasted(c)) return *western;
  const std::optional<FontCodes>& fonts = scope_.font_codes;
  if (!fonts) {
    needs_font_codes_ = true;
    return '?';
  }
  if (!western) return code_in_fonts(*fonts, c, place.span);
  if (!fonts->contains(c)) {
    report_.warn(
        Warning::kPastedCharacter, place,
        fmt::format("the {} {} becomes byte {}, which no WinFont of this project shows as that",
                    is_blank(c) ? "no-break space" : "typographic character", describe_character(c),
                    *western),
        "type the plain character in its place");
  }
  return *western;
}

void Evaluator::append_character_codes(std::string_view text, const Place& place, Values& out) {
  const auto& table = scope_.code_tables[scope_.code_table];
  for (std::size_t at = 0; at < text.size();) {
    const char32_t c = next_character(text, at);
    const auto entry = table.find(c);
    out.push_back(entry != table.end() ? entry->second : code_of(c, place));
  }
}

void Evaluator::assign_character_codes(const Statement& s) {
  if (scope_.code_table == 0) {
    throw SourceError(s.name_span, "character codes need a code table",
                      "put 'CodeTable: 1' before this line");
  }
  const std::u32string characters = to_utf32(s.name);
  const Bytes codes = flatten_to_bytes(s.arguments);
  if (codes.size() != characters.size()) {
    throw SourceError(s.span, fmt::format("there are {} characters but {} codes", characters.size(),
                                          codes.size()));
  }
  for (std::size_t i = 0; i < codes.size(); ++i) {
    scope_.code_tables[scope_.code_table][characters[i]] = codes[i];
  }
}

}  // namespace edipc
