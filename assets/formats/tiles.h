// Patterns and borders of the TFT displays. See docs/formats.md.
#pragma once

#include "assets/sprite.h"

namespace edipc {

inline constexpr Size kPatternSize{8, 8};
inline constexpr Size kBorderSize{24, 24};

/// The sprite has one 8x8 frame of at most 8 bits.
Bytes encode_pattern(const Sprite& sprite);
/// A monochrome pattern comes back with 1 bit a pixel.
Sprite decode_pattern(ByteView record);

/// The sprite has one or two 24x24 frames of at most 8 bits.
Bytes encode_border(const Sprite& sprite);
Sprite decode_border(ByteView record);

}  // namespace edipc
