// What a font's codes stand for, as far as that is known.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

struct FontCharacters {
  /// "font 3", for messages.
  std::string name{};
  /// Nothing for a font from a file, unless it is one of the vendor's.
  std::optional<CharacterMap> shown{};
  /// The WinFont's, if it is one.
  std::optional<int> script{};
  bool in_rom = false;

  /// 0 if it has no glyph there.
  [[nodiscard]] char32_t at(int code) const;
  [[nodiscard]] std::optional<int> code_of(char32_t character) const;
  /// Whether its author would be surprised by what the code shows.
  [[nodiscard]] bool betrays(const TypedCode& typed) const;
};

/// Nothing if there is no such font. It must be converted.
std::optional<FontCharacters> characters_of_font(const Definitions& definitions, ObjectId id);

/// For a font that has the characters of one of the displays' own, its stand-in's name; else empty.
std::string display_font_name(const Device& device, const Definition& font);

FontCharacters characters_of_terminal(const Device& device);

}  // namespace edipc
