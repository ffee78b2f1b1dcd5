// A box that the host writes into, as the compiler hands it to the host's driver and the preview.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "backends/object.h"
#include "support/geometry.h"

namespace edipc {

/// A character that the host can send by itself, on any page.
struct FieldGlyph {
  int code = 0;
  int width = 0;
  /// The display would act on the code, unless a backslash comes first.
  bool needs_escape = false;
};

/// What comes of showing a stored string in a field. The worst of its pages counts.
enum class StringFit : std::uint8_t { kFits, kTooLong, kLacksGlyph, kUndefined };

/// The bytes that go round a text to make whole commands of it.
struct TextWrapping {
  Bytes before{};
  Bytes after{};
};

/// Where a preview without a host shows a field's sample.
struct FieldShowing {
  ObjectId macro{};
  /// In the macro's bytes; it may be their end.
  std::size_t offset = 0;
  /// Whole commands.
  Bytes sample{};
};

struct Field {
  std::string name{};
  Rect box{};
  int font = 0;
  /// The most that a text may take.
  int width = 0;
  int lines = 1;

  TextWrapping for_text{};
  TextWrapping for_string{};
  /// The codes that the sample has round its number, and how wide they are together.
  TextWrapping unit{};
  int unit_width = 0;
  char decimal_mark = '.';

  std::map<char32_t, FieldGlyph> glyphs{};
  std::array<StringFit, 256> strings{};
  /// The settings that a write leaves behind, as source lines; and what a stored string adds.
  std::vector<std::string> leaves{};
  std::vector<std::string> string_leaves{};
  std::vector<FieldShowing> showings{};
};

}  // namespace edipc
