// A text's codes, with the characters that they stand for.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "backends/bytecode/command.h"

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
  /// For a number that edipc chose, the kind of object that it names.
  std::optional<ObjectKind> numbered_as{};

  [[nodiscard]] bool is_written_code() const { return origin <= CodeOrigin::kUnicode; }
  /// A number means what it does in Windows-1252.
  [[nodiscard]] char32_t meaning() const;
  auto operator<=>(const TypedCode&) const = default;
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

/// A character with its backslash, if it has one, or a piece of markup.
struct TextUnit {
  TypedView codes{};
  char32_t character = 0;
  /// 0 for a character. Else the sign, `\\` for a change of colour, or ESC for a control code.
  char markup = 0;
};

std::vector<TextUnit> units_of(TypedView text, TextSyntax syntax);

/// What a display draws at one time: a text, or one of the two labels of a key.
struct TextPart {
  /// What comes before the string code.
  TypedView typed{};
  /// The string code and the numbers after it; empty if there is none.
  TypedView calls{};
};

/// A command's text, as the display will read it.
struct CommandText {
  const Device& device;
  Op op;
  TypedView typed;
  /// 0 for none.
  int string_code;

  [[nodiscard]] TextSyntax syntax() const;
  /// Without the control letters.
  [[nodiscard]] std::vector<TextPart> parts() const;
  /// The numbers of the stored strings that it calls for.
  [[nodiscard]] std::vector<int> strings() const;
  /// The first of those that was written in quotes, as if it were text.
  [[nodiscard]] std::optional<int> first_quoted_number() const;
};

inline constexpr const char* kQuotedNumbers =
    "after the string code, the display takes quoted characters as the numbers of strings";

/// Whether a display would act on this number of a string in some text, and not look it up.
bool is_unfit_for_string(const Device& device, int number);

bool is_key(Op op);
/// Whether the command's tail is drawn in a font that a project can define.
bool draws_text(Op op);

/// Whether `Wrap` applies to the command.
bool can_wrap(const Device& device, Op op);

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
