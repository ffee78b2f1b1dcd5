// G16 and I16, the formats of the TFT displays. See docs/formats.md.
#pragma once

#include "assets/options.h"
#include "assets/sprite.h"

namespace edipc {

/// `ESC U L x y`: G16, I16 and BH7 start with it, so that a file is itself a draw command.
inline constexpr std::string_view kDrawPrefix("\x1BUL\0\0\0\0", 7);

/// Whether `bytes` are a draw command, at any position, followed by `signature`.
bool has_signature(ByteView bytes, std::string_view signature);
inline bool is_g16(ByteView bytes) { return has_signature(bytes, "G16"); }

Bytes encode_g16(const Sprite& sprite, RleMode rle = RleMode::kWherePays);
Sprite decode_g16(ByteView bytes);

/// Reads a G16 from its signature on, as it follows `#UL x,y`, and leaves `reader` at its end.
Sprite read_g16_body(ByteReader& reader);

struct Instrument {
  /// 16 bits a pixel. Frame 0 is the background; the others are drawn over it.
  Sprite sprite{};
  Point pivot{};
  /// Degrees, counter-clockwise from the right; values run clockwise from the start (assumed).
  int start_angle = 270;
  int end_angle = 270;
  /// Two words of unknown meaning.
  std::uint32_t extra = 0;
  /// The colour that the header names without setting its flag. It is left out all the same,
  /// except from the background.
  Pixel unflagged_colour = 0;

  [[nodiscard]] Pixel overlay_key() const { return sprite.transparent.value_or(unflagged_colour); }
};

/// The record that goes into flash.
Bytes encode_i16(const Instrument& instrument, RleMode rle = RleMode::kWherePays);
Instrument decode_i16(ByteView record);

/// An .I16 file wraps the record in its length and the editor's settings.
bool is_i16_file(ByteView file);
ByteView i16_record(ByteView file);
Bytes i16_file(ByteView record);

}  // namespace edipc
