// Which code each character of a text gets.

#include <fmt/core.h>

#include "compiler/values/evaluator.h"
#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr const char* kLostLetter =
    "this text holds U+FFFD, which an editor writes for a letter that it read in the wrong "
    "encoding";
constexpr const char* kLostLetterRemedy =
    "go back to a copy from before it was saved, and reopen that with the encoding Windows-1252; "
    "or type the letter again";

/// What a word processor puts in without being asked.
bool is_pasted(char32_t c) {
  return std::u32string_view(U"\u00A0‘’‚“”„–—").find(c) != std::u32string_view::npos;
}

int code_in_fonts(const FontCodes& fonts, char32_t c, Span span) {
  const auto found = fonts.find(c);
  if (found == fonts.end() && c == kReplacementCharacter)
    throw SourceError(span, kLostLetter, kLostLetterRemedy);
  if (found == fonts.end()) {
    throw SourceError(
        span,
        fmt::format("{} has no code: it is not in Windows-1252, and no WinFont holds it",
                    describe_character(c)),
        is_blank(c) ? "replace it by a plain blank"
                    : "show it in a TextFont, add a WinFont whose script has it, or give it a code "
                      "in a CodeTable");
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

TypedCode Evaluator::code_of(char32_t c, const Place& place) {
  const CodeOrigin written =
      place.file != nullptr && place.file->is_unicode ? CodeOrigin::kUnicode : CodeOrigin::kLegacy;
  const auto& table = scope_.code_tables[scope_.code_table];
  if (const auto entry = table.find(c); entry != table.end()) return {c, entry->second, written};
  const std::optional<std::uint8_t> western = to_windows_1252(c);
  if (western && !is_pasted(c)) return {c, *western, written};
  const std::optional<FontCodes>& fonts = scope_.font_codes;
  if (!fonts) {
    needs_font_codes_ = true;
    return {c, '?', CodeOrigin::kAssigned};
  }
  if (!western) {
    const auto found = fonts->find(c);
    if (c == kReplacementCharacter && found == fonts->end() && scope_.text_codes)
      report_.warn(Warning::kGarbledText, place, kLostLetter, kLostLetterRemedy);
    if (scope_.text_codes && (found == fonts->end() || found->second.size() > 1))
      return {c, '?', CodeOrigin::kUncoded};
    return {c, static_cast<std::uint8_t>(code_in_fonts(*fonts, c, place.span)),
            CodeOrigin::kAssigned};
  }
  if (!fonts->contains(c) && !scope_.text_codes) {
    report_.warn(
        Warning::kPastedCharacter, place,
        fmt::format("the {} {} becomes byte {}, which no WinFont of this project shows as that",
                    is_blank(c) ? "no-break space" : "typographic character", describe_character(c),
                    *western),
        "type the plain character in its place");
  }
  return {c, *western, written};
}

void Evaluator::require_codes(TypedView text, Span span) const {
  for (const TypedCode& typed : text) {
    if (typed.origin == CodeOrigin::kUncoded)
      code_in_fonts(*scope_.font_codes, typed.character, span);
  }
}

void Evaluator::append_character_codes(std::string_view text, const Place& place, Values& out,
                                       TypedText* typed) {
  for (std::size_t at = 0; at < text.size();) {
    const TypedCode next = code_of(next_character(text, at), place);
    if (typed != nullptr) typed->push_back(next);
    if (typed == nullptr) require_codes({&next, 1}, place.span);
    out.push_back(next.code);
  }
}

TypedText Evaluator::flatten_to_text(std::span<const Expression> expressions, Markup markup) {
  Values values;
  TypedText text;
  for (const Expression& e : expressions) {
    std::size_t at = values.size();
    for (flatten(e, values, &text); at < values.size(); ++at) fit(values[at], 1, e.span);
  }
  escape_assigned_codes(text, {markup});
  return text;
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
