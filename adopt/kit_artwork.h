// The kit's pictures and fonts. Each is scattered enough to be found by its dots alone.
#pragma once

#include "assets/sprite.h"
#include "support/range.h"

namespace edipc::adopt {

enum class Texture {
  /// Run-length coding would make it longer.
  kNoise,
  /// Long runs, which pay to compress.
  kBands,
};

struct Artwork {
  Size size{};
  /// 1 or 4.
  int depth = 1;
  Texture texture = Texture::kNoise;
  /// Each seed gives other dots. An odd one also reverses the palette.
  unsigned seed = 0;
};

/// With as many bits a dot as its depth, which is what the vendor's compilers are known to take.
Bytes kit_bmp(const Artwork& artwork);

/// A glyph of the artwork's size for each code.
Bytes kit_fxt(const Artwork& artwork, Range codes);

}  // namespace edipc::adopt
