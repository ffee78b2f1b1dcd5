// Tells a picture's plain areas from its gradients.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

struct FlatAreas {
  /// For each pixel, 1 if it is flat; empty if none is.
  Bytes mask{};
  /// Those of areas that cover a 200th of the picture or more, the largest first.
  std::vector<Rgba> colours{};
};

/// An area of one colour is flat unless it is one step of a gradient. Specks of a flat area's
/// colour, such as the insides of letters, are flat too. The picture is unindexed.
FlatAreas find_flat_areas(const Picture& picture);

}  // namespace edipc
