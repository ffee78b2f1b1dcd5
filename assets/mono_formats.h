#pragma once

#include "assets/g16.h"
#include "assets/sprite.h"

// The formats of the displays that are not TFTs. See docs/formats.md.
// The read_ functions leave `reader` at the end of the picture.
namespace edipc {

/// FH7 fonts: proved for the eDIP240.
inline bool is_fh7(ByteView bytes) { return as_text(bytes).starts_with("FH7"); }
Bytes encode_fh7(const Sprite& font);
Sprite decode_fh7(ByteView bytes);

/// BLH, the eDIP240's pictures: proved.
Bytes encode_blh(const Frame& frame);
Sprite read_blh(ByteReader& reader);

/// BLV, the GE120's pictures: documented. Its user glyphs are bands with no size before them.
Bytes encode_blv(const Frame& frame);
Sprite read_blv(ByteReader& reader);
Bytes encode_bands(const Frame& frame);
Frame read_bands(ByteReader& reader, Size size);

/// BH7, the pictures of the eDIP320 and KIT320F: assumed. It has 1 or 4 bits a pixel, and frames
/// of one size.
inline bool is_bh7(ByteView bytes) { return has_signature(bytes, "BH7"); }
Bytes encode_bh7(const Sprite& sprite);
Sprite decode_bh7(ByteView bytes);
/// Reads from the signature on, as it follows `#UL x,y`.
Sprite read_bh7_body(ByteReader& reader);

}  // namespace edipc
