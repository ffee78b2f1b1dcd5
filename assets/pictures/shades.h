// Carries the rounding of flat areas into the shades beside them. See flat_areas.h.
#pragma once

#include "assets/pictures/flat_areas.h"

namespace edipc {

/// The flat areas of one colour that touch similar colours.
struct Shore {
  Rgba colour{};
  std::int64_t area = 0;
  /// Their pixels that do so.
  std::vector<Point> pixels{};
};

/// `mask` marks the flat pixels. Smooth edges of a pixel or two are no shades, and stay as they
/// are.
std::vector<FlatAreas::Shifted> shift_shades(const Picture& picture, ByteView mask,
                                             std::vector<Shore> shores);

}  // namespace edipc
