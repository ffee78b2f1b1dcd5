#include "compiler/checks/font_characters.h"

#include <fmt/core.h>

#include <algorithm>

#include "assets/fonts/character_sets.h"
#include "assets/standins/standins.h"
#include "support/encoding.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr int kSymbols = 2;
constexpr int kDosScript = 255;

bool is_private_use(char32_t c) { return (c >= 0xE000 && c <= 0xF8FF) || c >= 0xF0000; }

CharacterMap display_characters(std::string_view name, const Sprite& glyphs) {
  CharacterMap characters = display_font_characters(name);
  std::erase_if(characters, [&](const auto& entry) { return glyphs.find(entry.first) == nullptr; });
  return characters;
}

/// The vendor's default fonts, by their files' names.
bool is_display_font(std::string_view stem) {
  return std::ranges::count(std::to_array<std::string_view>({"4x6", "6x8", "7x12", "8x8", "8x16",
                                                             "geneva10", "chicag14", "swiss30b"}),
                            stem) > 0;
}

/// Whether a source in another code page than Windows-1252 would mean `shown` by this byte.
bool is_byte_for(char32_t shown, int byte) {
  // A Greek letter or a piece of a box is what an accent turns into by mistake.
  if (code_in_script(kDosScript, shown) == byte && (to_windows_1252(shown) || shown == U'Ω'))
    return true;
  return std::ranges::any_of(std::array{161, 162, 163, 177, 178, 186, 204, 222, 238},
                             [&](int script) { return code_in_script(script, shown) == byte; });
}

}  // namespace

char32_t FontCharacters::at(int code) const {
  return shown && shown->contains(code) ? shown->at(code) : 0;
}

std::optional<int> FontCharacters::code_of(char32_t character) const {
  if (!shown) return std::nullopt;
  const auto found =
      std::ranges::find_if(*shown, [&](const auto& entry) { return entry.second == character; });
  return found != shown->end() ? std::optional(found->first) : std::nullopt;
}

bool FontCharacters::betrays(const TypedCode& typed) const {
  const char32_t wanted = typed.character;
  if (!shown)
    return wanted > 126 && !typed.is_written_code() && to_windows_1252(wanted) != typed.code;
  const char32_t drawn = at(typed.code);
  if (drawn == wanted || (is_blank(drawn) && is_blank(wanted))) return false;
  if (code_of(wanted)) {
    return typed.origin != CodeOrigin::kLegacy || wanted < 127 || drawn == 0 ||
           !is_byte_for(drawn, to_windows_1252(wanted).value_or(0));
  }
  if (drawn == 0) return true;
  if (script == kSymbols || is_private_use(drawn)) return !typed.is_written_code();
  if (typed.origin != CodeOrigin::kLegacy) return true;
  const int byte = to_windows_1252(wanted).value_or(0);
  return !(wanted < 127 || (script && byte == typed.code) || is_byte_for(drawn, byte));
}

std::optional<FontCharacters> characters_of_font(const Definitions& definitions, ObjectId id) {
  const Sprite* glyphs = definitions.font_glyphs(id);
  if (glyphs == nullptr) return std::nullopt;
  FontCharacters font{.name = fmt::format("font {}", id.number)};
  const Definition* own = definitions.find(id);
  if (own == nullptr) {
    font.in_rom = true;
    font.shown = display_characters(definitions.built_in_font(id.number)->standin, *glyphs);
  } else if (own->win_font || own->text_font) {
    font.shown = own->converted->characters;
    if (own->win_font) font.script = own->win_font->script;
  } else if (const std::string name = display_font_name(*definitions.device(), *own);
             !name.empty()) {
    font.shown = display_characters(name, *glyphs);
  }
  return font;
}

std::string display_font_name(const Device& device, const Definition& font) {
  const NamedFont* usual = device.default_font(font.object.id.number);
  if (font.place.file->built_in && usual != nullptr) return std::string(usual->standin);
  if (font.win_font || font.conversion.files.empty()) return {};
  const std::string stem = to_lower(font.conversion.files[0].stem().string());
  return is_display_font(stem) ? stem : "";
}

FontCharacters characters_of_terminal(const Device& device) {
  const NamedFont* own = device.rom_font(0);
  const std::string_view name = own != nullptr ? own->standin : "8x8";
  return {.name = "the terminal",
          .shown = display_characters(name, standins::font(name)),
          .in_rom = true};
}

}  // namespace edipc
