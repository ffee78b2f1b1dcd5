// What a font can show for a host that does not know the page.
#pragma once

#include "compiler/fields/fields.h"

namespace edipc {

/// A stored string in one font, on the page where it fares worst.
struct StringInFont {
  /// Never kTooLong, which depends on the field.
  StringFit fit = StringFit::kUndefined;
  Size size{};
  Page widest_on{};
};

struct HostFont {
  /// Of a line; 0 if there is no such font.
  int height = 0;
  std::map<char32_t, FieldGlyph> glyphs{};
  std::array<StringInFont, 256> strings{};
};

/// `reserved` are codes that a text must not hold, such as the string code.
HostFont survey_font(const FieldContext& context, int number, const std::set<int>& reserved);

}  // namespace edipc
