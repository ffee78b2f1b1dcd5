#include "compiler/fields/field_glyphs.h"

#include <algorithm>

#include "compiler/checks/font_characters.h"
#include "support/unicode.h"

namespace edipc {
namespace {

/// These end a text, so no text can call for such a string.
bool ends_text(int code) { return code == 0 || code == '\n' || code == '\r'; }

std::map<char32_t, int> codes_for_host(const FieldContext& context, ObjectId id) {
  std::map<char32_t, int> codes;
  const std::optional<FontCharacters> font = characters_of_font(context.definitions, id);
  if (context.text_codes != nullptr && context.text_codes->tables.contains(id)) {
    for (const auto& [code, glyph] : context.text_codes->tables.at(id)) {
      if (glyph->is_one_cluster() && glyph->clusters[0].size() == 1)
        codes.emplace(glyph->first_letter(), code);
    }
  } else if (font && font->shown) {
    for (const auto& [code, character] : *font->shown) codes.emplace(character, code);
  } else {
    for (char32_t c = ' '; c <= '~'; ++c) codes[c] = static_cast<int>(c);
  }
  std::erase_if(codes, [](const auto& entry) {
    return is_right_to_left(entry.first) || is_mark(entry.first) || is_control(entry.first);
  });
  return codes;
}

std::map<char32_t, FieldGlyph> glyphs_on_page(const FieldContext& context, ObjectId id,
                                              const Sprite& font) {
  const TextSyntax syntax{context.definitions.device()->markup};
  std::map<char32_t, FieldGlyph> glyphs;
  for (const auto& [character, code] : codes_for_host(context, id)) {
    const Frame* glyph = font.find(code);
    if (glyph == nullptr || ends_text(code)) continue;
    glyphs[character] = {code, glyph->size.width, syntax.acts_on(code)};
  }
  return glyphs;
}

/// Keeps those that have the same code in both, at their greater width.
void keep_common(std::map<char32_t, FieldGlyph>& kept,
                 const std::map<char32_t, FieldGlyph>& others) {
  std::erase_if(kept, [&](const auto& entry) {
    return !others.contains(entry.first) || others.at(entry.first).code != entry.second.code;
  });
  for (auto& [character, glyph] : kept)
    glyph.width = std::max(glyph.width, others.at(character).width);
}

bool shows_other_letters(const FontCharacters& font, const Definition& string,
                         const TextLayout& layout) {
  std::set<int> drawn;
  for (const PlacedGlyph& glyph : layout.glyphs) drawn.insert(glyph.code);
  return std::ranges::any_of(string.typed, [&](const TypedCode& typed) {
    return typed.character != 0 && drawn.contains(typed.code) && font.betrays(typed);
  });
}

void add_strings_of_page(const Definitions& definitions, ObjectId id, const Sprite& font,
                         HostFont& result) {
  const FontCharacters characters = characters_of_font(definitions, id).value_or(FontCharacters{});
  for (int number = 1; number < std::ssize(result.strings); ++number) {
    const Definition* string = definitions.find({ObjectKind::kString, number, id.page});
    if (string == nullptr || ends_text(number)) continue;
    const ByteView bytes = string->object.bytes;
    const ByteView codes = bytes.first(std::ranges::find(bytes, 0) - bytes.begin());
    const TextLayout layout = lay_out_text(codes, font, {definitions.device()->markup});
    StringInFont& known = result.strings[number];
    if (known.fit == StringFit::kUndefined) known.fit = StringFit::kFits;
    if (!layout.missing.empty() || shows_other_letters(characters, *string, layout))
      known.fit = StringFit::kLacksGlyph;
    if (layout.size.width > known.size.width) known.widest_on = id.page;
    known.size.width = std::max(known.size.width, layout.size.width);
    known.size.height = std::max(known.size.height, layout.size.height);
  }
}

}  // namespace

HostFont survey_font(const FieldContext& context, int number, const std::set<int>& reserved) {
  std::set<Page> pages{Page{}};
  for (const auto& [id, definition] : context.definitions.by_id()) pages.insert(id.page);
  HostFont result;
  for (const Page page : pages) {
    const ObjectId id{ObjectKind::kFont, number, page};
    const Sprite* font = context.definitions.font_glyphs(id);
    if (font == nullptr) continue;
    const std::map<char32_t, FieldGlyph> glyphs = glyphs_on_page(context, id, *font);
    if (result.height == 0) result.glyphs = glyphs;
    keep_common(result.glyphs, glyphs);
    result.height = std::max(result.height, font->extent().height);
    add_strings_of_page(context.definitions, id, *font, result);
  }
  std::erase_if(result.glyphs,
                [&](const auto& entry) { return reserved.contains(entry.second.code); });
  return result;
}

}  // namespace edipc
