// Blends partly transparent pixels onto the colour that will lie behind them.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

/// For smooth edges. Blends as drawing programs do, and rounds as `#FP` would, so that an edge
/// fades into the colour behind it. Wholly transparent and opaque colours stay as they are.
Rgba blend_onto_matte(Rgba colour, Rgba matte);

/// For shading, which is dithered afterwards. Blends onto the matte as the display shows it, and
/// does not round.
Rgba shade_onto_matte(Rgba colour, Rgba matte);

/// Whether partly transparent pixels make up a gradient, such as a shadow or a glow, and not just
/// edges and plain areas.
bool has_alpha_shading(const Picture& picture);

}  // namespace edipc
