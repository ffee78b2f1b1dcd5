#include "compiler/characters.h"

#include <fmt/core.h>

#include "compiler/evaluate.h"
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

int code_of(BuildState& build, char32_t c, const Place& place) {
  const std::optional<std::uint8_t> western = to_windows_1252(c);
  if (western && !is_pasted(c)) return *western;
  const std::optional<FontCodes>& fonts = build.scope.font_codes;
  if (!fonts) {
    build.needs_font_codes = true;
    return '?';
  }
  if (!western) return code_in_fonts(*fonts, c, place.span);
  if (!fonts->contains(c)) {
    build.report.warn(
        Warning::kPastedCharacter, place,
        fmt::format("the {} {} becomes byte {}, which no WinFont of this project shows as that",
                    is_blank(c) ? "no-break space" : "typographic character", describe_character(c),
                    *western),
        "type the plain character in its place");
  }
  return *western;
}

}  // namespace

void append_character_codes(BuildState& build, std::string_view text, const Place& place,
                            Values& out) {
  const auto& table = build.scope.code_tables[build.scope.code_table];
  for (std::size_t at = 0; at < text.size();) {
    const char32_t c = next_character(text, at);
    const auto entry = table.find(c);
    out.push_back(entry != table.end() ? entry->second : code_of(build, c, place));
  }
}

void assign_character_codes(BuildState& build, const Statement& s) {
  if (build.scope.code_table == 0) {
    throw SourceError(s.name_span, "character codes need a code table",
                      "put 'CodeTable: 1' before this line");
  }
  const std::u32string characters = to_utf32(s.name);
  const Bytes codes = flatten_to_bytes(build, s.arguments);
  if (codes.size() != characters.size()) {
    throw SourceError(s.span, fmt::format("there are {} characters but {} codes", characters.size(),
                                          codes.size()));
  }
  for (std::size_t i = 0; i < codes.size(); ++i) {
    build.scope.code_tables[build.scope.code_table][characters[i]] = codes[i];
  }
}

}  // namespace edipc
