#include "compiler/texts/font_meanings.h"

#include <fmt/core.h>

#include "assets/fonts/character_sets.h"
#include "compiler/checks/font_characters.h"
#include "compiler/texts/line_direction.h"
#include "support/unicode.h"

namespace edipc {

FontMeanings::FontMeanings(const Definitions& definitions, std::shared_ptr<const TextCodes> texts)
    : texts_(std::move(texts)) {
  for (int number = 0; number < 256; ++number) {
    if (const NamedFont* font = definitions.built_in_font(number))
      others_[{ObjectKind::kFont, number}].display_font = font->standin;
  }
  for (const auto& [id, definition] : definitions.by_id()) {
    if (id.page != Page{} && !definition->commands.empty()) paged_macros_.insert(id);
    if (id.kind != ObjectKind::kFont || definition->text_font) continue;
    others_[id] = {definition->win_font ? definition->converted : nullptr,
                   display_font_name(*definitions.device(), *definition)};
  }
}

std::optional<std::u32string> FontMeanings::read_glyphs(ObjectId font, ByteView codes) const {
  std::u32string from_left;
  if (const GlyphTable* table = texts_ ? texts_->table_of(font) : nullptr) {
    for (const std::uint8_t code : codes) {
      const auto found = table->find(code);
      if (found == table->end()) from_left += code < 127 ? char32_t{code} : kReplacementCharacter;
      if (found == table->end() || found->second->slice > 0) continue;
      for (const Cluster& cluster : found->second->clusters)
        from_left += letters_from_left(cluster);
    }
    if (is_right_to_left_language(texts_->languages[number_of(font.page)]))
      return read_from_right(from_left);
    return in_reading_order(from_left);
  }
  auto other = others_.find(font);
  if (other == others_.end()) other = others_.find({font.kind, font.number});
  if (other == others_.end()) return std::nullopt;
  const auto& [win_font, display_font] = other->second;
  if (!win_font && display_font.empty()) return std::nullopt;
  const CharacterMap characters =
      win_font ? win_font->characters : display_font_characters(display_font);
  for (const std::uint8_t code : codes)
    from_left += characters.contains(code) ? characters.at(code) : kReplacementCharacter;
  return in_reading_order(from_left);
}

char32_t FontMeanings::first_wrong(const MeantText& meant, ObjectId font) const {
  const GlyphTable* table = texts_->table_of(font);
  return table != nullptr ? meant.first_wrong_in(*table) : meant.recoded;
}

std::string FontMeanings::complaint(ObjectId font, std::optional<ObjectId> macro,
                                    std::size_t offset, ByteView missing) const {
  if (!texts_) return {};
  const bool is_text_font = texts_->table_of(font) != nullptr;
  auto text = macro ? texts_->texts.find({*macro, offset}) : texts_->texts.end();
  if (macro && text == texts_->texts.end() && !paged_macros_.contains(*macro))
    text = texts_->texts.find({{macro->kind, macro->number}, offset});
  char32_t wrong = 0;
  if (text != texts_->texts.end()) {
    wrong = first_wrong(text->second, font);
    for (const int number : text->second.strings) {
      const MeantText* string = texts_->string_of({ObjectKind::kString, number, font.page});
      if (string != nullptr && wrong == 0) wrong = first_wrong(*string, font);
    }
  }
  if (macro && wrong != 0) {
    return fmt::format("{} draws a text in font {}, which {} {}", describe(*macro), font.number,
                       is_text_font ? "lacks" : "is no TextFont and does not show",
                       describe_character(wrong));
  }
  if (!is_text_font || missing.empty()) return {};
  const std::string lacking =
      missing[0] < 127 ? describe_character(missing[0]) : fmt::format("code {}", missing[0]);
  return fmt::format("a text is drawn in font {}, which lacks {}", font.number, lacking);
}

}  // namespace edipc
