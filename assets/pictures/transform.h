// Shrinks and crops pictures, and settles their transparency.
#pragma once

#include <vector>

#include "assets/options.h"
#include "assets/pictures/picture.h"

namespace edipc {

/// Each new pixel is the mean of the area that it covers. Colours are weighted by alpha, so what
/// hides under transparent pixels never shows at an edge.
Picture resample(Picture picture, Size size);

/// Applies the options that do not depend on the display's colours: transparency, margin and
/// size. Afterwards every alpha is 0 or 255. Gives whether most of what was visible fell below the
/// alpha threshold.
bool prepare(std::vector<Picture>& frames, const PictureOptions& options);

}  // namespace edipc
