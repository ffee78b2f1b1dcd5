// BLH and BLV, the pictures of the small monochrome displays. See docs/formats.md.
#pragma once

#include "assets/sprite.h"

// The read_ functions leave `reader` at the end of the picture.
namespace edipc {

/// BLH, the eDIP240's pictures: proved.
Bytes encode_blh(const Frame& frame);
Sprite read_blh(ByteReader& reader);

/// BLV, the GE120's pictures: documented. Its user glyphs are bands with no size before them.
Bytes encode_blv(const Frame& frame);
Sprite read_blv(ByteReader& reader);
Bytes encode_bands(const Frame& frame);
Frame read_bands(ByteReader& reader, Size size);

}  // namespace edipc
