// Breaks one typed text into lines.
#pragma once

#include "compiler/texts/typed_text.h"

namespace edipc {

struct LineRoom {
  int width = 0;
  /// The width of a stretch of the text that has no line break.
  std::function<int(TypedView)> measure{};
  /// Whether the font is a TextFont, which can be told a line's direction.
  bool reorders = false;
};

/// Fills each line as far as it goes. The text's own line breaks stay, and so does a word that is
/// too wide by itself. A soft hyphen shows only where it ends a line.
TypedText fill_lines(TypedView text, TextSyntax syntax, const LineRoom& room);

}  // namespace edipc
