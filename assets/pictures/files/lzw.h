// Unpacks the GIFs that giflib refuses.
#pragma once

#include "support/bytes.h"

namespace edipc {

/// The first `count` colour indices of a GIF's LZW codes. Throws InputError.
Bytes decode_gif_lzw(ByteView codes, int root_bits, std::size_t count);

}  // namespace edipc
