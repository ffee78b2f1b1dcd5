// Draws a typeface's characters as a display font.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "assets/sprite.h"
#include "support/files.h"

namespace edipc {

/// The Unicode character of each display code.
using CharacterMap = std::map<int, char32_t>;

struct FontStyle {
  bool bold = false;
  bool italic = false;
};

struct FontFace {
  Path file{};
  /// The face in a collection; FreeType's named instance in the high 16 bits.
  long index = 0;
  /// The content of a font that is part of the program, whose `file` is then only a name.
  ByteView built_in{};

  /// Throws an InputError that names the file.
  [[nodiscard]] MappedFile open() const {
    return built_in.empty() ? map_file(file) : MappedFile{nullptr, built_in};
  }
};

enum class Hinting { kMono, kAuto, kLight, kNone };

/// The colours that a smooth font's shades lie between.
struct Smoothing {
  Rgba text;
  Rgba background;
};

struct FontRequest {
  FontFace face{};
  /// What the face lacks of the style is taken from its variation axes, or else imitated.
  FontStyle style{};
  CharacterMap characters{};
  /// The font's height in dots, or with `size_is_em` the em in pixels. 0 takes a bitmap font's own.
  int size = 0;
  bool size_is_em = false;
  Hinting hinting = Hinting::kMono;
  /// Values for a variable font's axes, by tag.
  std::map<std::string, double> axes{};
  /// In a symbol font, looks the codes themselves up at $F000 instead of their characters.
  bool symbols_by_code = false;
  std::optional<Smoothing> smoothing{};
};

/// Differs for any two requests that differ, the content of their files aside.
std::string cache_key_of(const FontRequest& request);

struct RasterFont {
  Sprite font{};
  std::string family{};
  int em = 0;
  /// The row just below the letters' feet.
  int baseline = 0;
  /// The characters that the font holds, and those that it lacks.
  CharacterMap held{};
  std::u32string missing{};
};

/// Whether FreeType can open the file: TTF, OTF, TTC, BDF, PCF and more.
bool is_font_file(ByteView content);

/// Draws the characters at one bit, or smooth at four. No glyph is clipped, and a monospaced face
/// stays so. Errors name the file.
RasterFont rasterise(const FontRequest& request);

/// "wght=600, wdth=80" by tag. Throws InputError.
std::map<std::string, double> parse_axes(std::string_view list);

/// "the font lacks 'ж' (U+0436) and …"; empty if it lacks nothing.
std::string describe_missing(const RasterFont& font);

}  // namespace edipc
