// BH7, the pictures of the eDIP320 and KIT320F: assumed. See docs/formats.md.
#pragma once

#include "assets/formats/g16_i16.h"

namespace edipc {

/// A BH7 has 1 or 4 bits a pixel, and frames
/// of one size.
inline bool is_bh7(ByteView bytes) { return has_signature(bytes, "BH7"); }
Bytes encode_bh7(const Sprite& sprite);
Sprite decode_bh7(ByteView bytes);
/// Reads from the signature on, as it follows `#UL x,y`.
Sprite read_bh7_body(ByteReader& reader);

}  // namespace edipc
