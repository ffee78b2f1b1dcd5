// Warns of touch on a gauge whose values run the other way than the display assumes.
#pragma once

#include "compiler/definitions/definitions.h"

namespace edipc {

/// Needs every asset to be converted.
void check_gauge_touch(const Definitions& definitions, Reporter& report);

}  // namespace edipc
