// What names and characters mean at a point in the source.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "backends/object.h"
#include "compiler/texts/shaped_text.h"
#include "support/diagnostic.h"

namespace edipc {

/// What a parameter list is flattened to.
using Values = std::vector<std::int32_t>;

/// A name that edipc chose a number for.
struct NumberedName {
  /// One inside a template or a loop says which use it belongs to: "Key#3.Pressed".
  std::string name{};
  /// Touch codes count as touch macros.
  ObjectKind kind{};
  int first = 0;
  /// Above 1 for a row of keys.
  int count = 1;

  [[nodiscard]] bool covers(int number) const { return number >= first && number - first < count; }
  bool operator==(const NumberedName&) const = default;
};

struct Constant {
  /// As first written; a string constant's has its exclamation marks.
  std::string name{};
  /// One for a number. Nothing if its definition had an error.
  std::optional<Values> values{};
  SourceLocation defined_at{};
  bool built_in = false;
  bool unused_define = false;
  /// It numbers an object, a key, a page, a bar or an instrument.
  bool is_label = false;
  /// Its value has changed, so it is a variable.
  bool changes = false;
  /// A string constant's characters.
  TypedText typed{};
  /// Set if its value is, or was counted from, a number that edipc chose.
  std::shared_ptr<const NumberedName> numbered{};
  /// It is the name that edipc numbered, and so cannot change.
  bool fixed = false;
  /// A string table has numbered it, without AutoNumber.
  bool names_row = false;
};

/// The codes that the project's WinFonts give each character.
using FontCodes = std::map<char32_t, std::set<int>>;

/// What gives names and characters their values at a point in the source.
struct Scope {
  /// By lower-case name.
  std::unordered_map<std::string, Constant> constants{};
  std::map<int, std::map<char32_t, std::uint8_t>> code_tables{};
  int code_table = 0;
  /// Nothing until the source has been read once, since a WinFont may follow the text it draws.
  std::optional<FontCodes> font_codes{};
  /// Null unless the project has TextFonts; while it is read, what the last pass found.
  std::shared_ptr<const TextCodes> text_codes{};
};

}  // namespace edipc
