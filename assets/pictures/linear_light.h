// Mixes colours as light does.
#pragma once

#include "assets/colour.h"

namespace edipc {

/// `share` of `whole` parts are `over`, and the rest is `under`. The result is opaque, and the same
/// on every machine.
Rgba blend_in_linear_light(Rgba over, Rgba under, int share, int whole);

}  // namespace edipc
