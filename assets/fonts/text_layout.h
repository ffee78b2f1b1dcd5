// Where a display puts the glyphs of a text.
#pragma once

#include <vector>

#include "assets/sprite.h"

// The compiler and the virtual display both ask here,
// so STRING_W and STRING_H agree with what is drawn.
namespace edipc {

/// The characters that a display interprets inside a text.
enum class Markup {
  kNone,
  /// `|` starts a line and `\` makes the next character plain.
  kLines,
  /// Also `~` and `@` around text that blinks.
  kBlinking,
  /// Also `&` around text that blinks in the other phase.
  kTwoPhases,
  /// Also `\` and a letter or digit, which changes the colour or attribute.
  kColoured,
};

enum class Align { kLeft, kCentre, kRight };

struct TextStyle {
  Markup markup = Markup::kLines;
  Size zoom{1, 1};
  /// Background on both sides of a line, and above and below it. That `#ZY` means this is assumed.
  Size margin{};
  int line_gap = 0;
  /// 0: the font's blank; 1: as wide as a digit; else so many dots.
  int space_width = 0;
  bool operator==(const TextStyle&) const = default;
};

struct PlacedGlyph {
  std::uint8_t code = 0;
  /// Relative to the text's top left corner, with the zoom applied.
  Rect cell{};
  /// '~', '@' or '&' inside such a pair, else 0.
  char blink = 0;
  /// The colour escapes since the glyph before.
  std::string escapes{};
};

struct TextLayout {
  Size size{};
  std::vector<Rect> lines{};
  std::vector<PlacedGlyph> glyphs{};
  /// Codes that the font lacks. That they take no room is assumed.
  Bytes missing{};
};

TextLayout lay_out_text(ByteView text, const Sprite& font, const TextStyle& style,
                        Align align = Align::kLeft);

/// Maps a rectangle that is relative to `anchor` onto the screen, turned counter-clockwise about
/// the anchor by `angle` quarter turns (assumed).
Rect turn_about(Point anchor, const Rect& relative, int angle);

/// The x of a text's left edge, relative to the point that a command gives.
int aligned_left(int width, Align align);

/// Where something of `length` starts when it is centred on `middle` (observed).
constexpr int centred_on(int middle, int length) { return middle - length / 2 + 1; }

/// A key's label: its alignment letter taken off, and on a TFT split at `~`.
struct KeyLabel {
  Align align = Align::kCentre;
  Bytes normal{};
  Bytes selected{};
};
KeyLabel parse_key_label(ByteView text, Markup markup);

}  // namespace edipc
