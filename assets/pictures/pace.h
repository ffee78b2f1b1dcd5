// Fits an animation's times to the display's tenths of a second.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

inline constexpr int kLongestDelay = 127;

/// The delay that is nearest for one frame by itself.
int nearest_delay(int milliseconds);

/// Sets the delays so that the whole lasts as long as before. A frame that is too long for one
/// delay is repeated. One that no tenth falls into is dropped, but never the first or the last.
/// Gives how many were.
std::size_t keep_duration(std::vector<Picture>& frames);

}  // namespace edipc
