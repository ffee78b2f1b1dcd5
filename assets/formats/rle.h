// The run-length coding of G16 and I16 frames.
#pragma once

#include "assets/options.h"
#include "assets/sprite.h"

namespace edipc {

/// A frame's bytes in a G16 or I16.
struct PackedFrame {
  Bytes bytes;
  bool rle = false;
};

/// Except for kShortest, the bytes are the vendor compiler's (proved).
PackedFrame pack_frame(const Frame& frame, int depth, RleMode mode);

Frame read_rle_rows(ByteReader& reader, Size size, int depth);

}  // namespace edipc
