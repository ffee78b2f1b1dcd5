#include "compiler/texts/text_codes.h"

namespace edipc {

char32_t MeantText::first_wrong_in(const GlyphTable& font) const {
  for (const auto& [code, meant] : glyphs) {
    const auto shown = font.find(code);
    if (shown == font.end() || *shown->second != *meant) return meant->first_letter();
  }
  return 0;
}

const GlyphTable* TextCodes::table_of(ObjectId font) const {
  if (!pages.contains(font.page)) font.page = Page{};
  const auto found = tables.find(font);
  return found != tables.end() ? &found->second : nullptr;
}

const MeantText* TextCodes::string_of(ObjectId string) const {
  auto found = texts.find({string, 0});
  if (found == texts.end()) found = texts.find({{string.kind, string.number}, 0});
  return found != texts.end() ? &found->second : nullptr;
}

}  // namespace edipc
