// A text's codes, with the characters that they stand for.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "backends/commands/command.h"

namespace edipc {

enum class CodeOrigin : std::uint8_t {
  /// Written as a number.
  kNumber,
  /// From a file that is not known to be Unicode, whose author may have meant the byte.
  kLegacy,
  kUnicode,
  /// edipc took the code from a WinFont.
  kAssigned,
  /// It has no code unless a TextFont gives it one.
  kUncoded,
  /// A TextFont's, for a cluster that starts with the character.
  kShaped,
};

struct TypedCode {
  /// 0 for a number.
  char32_t character = 0;
  std::uint8_t code = 0;
  CodeOrigin origin = CodeOrigin::kNumber;

  [[nodiscard]] bool is_written_code() const { return origin <= CodeOrigin::kUnicode; }
};

using TypedText = std::vector<TypedCode>;
using TypedView = std::span<const TypedCode>;

Bytes codes_of(TypedView text);

/// What a display reads into a text besides its glyphs.
struct TextSyntax {
  Markup markup = Markup::kNone;
  bool is_key = false;

  /// Whether the code needs a backslash before it to be drawn.
  [[nodiscard]] bool acts_on(int code) const;
};

bool is_key(Op op);
/// Whether the command's tail is drawn in a font that a project can define.
bool draws_text(Op op);

/// The letters before a key's label: a menu's direction, and the alignment.
std::size_t control_letters(const Device& device, Op op, TypedView text);

/// Puts an alignment letter before a key's label whose first glyph would be taken for one.
void protect_label(const Device& device, Op op, TypedText& text, std::size_t letters);

/// Puts a backslash before each code that edipc chose and the display would act on.
void escape_assigned_codes(TypedText& text, TextSyntax syntax);

/// Where the string code is, else the text's size.
std::size_t find_string_code(TypedView text, int string_code);

/// The numbers of the stored strings that the text calls for.
std::vector<int> string_numbers(TypedView text, int string_code);

}  // namespace edipc
