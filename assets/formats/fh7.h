// FH7, the fonts of the monochrome displays: proved for the eDIP240.
#pragma once

#include "assets/sprite.h"

namespace edipc {

inline bool is_fh7(ByteView bytes) { return as_text(bytes).starts_with("FH7"); }
Bytes encode_fh7(const Sprite& font);
Sprite decode_fh7(ByteView bytes);

}  // namespace edipc
