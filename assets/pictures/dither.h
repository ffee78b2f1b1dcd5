// Brings a picture to a display's colours.
#pragma once

#include "assets/pictures/quantise.h"
#include "assets/sprite.h"

// Each function takes an unindexed picture, and dithers only if asked to.
namespace edipc {

/// Dithers with a fixed matrix, which leaves display colours as they are and does not flicker
/// between frames. Flat areas are rounded as `#FP` rounds.
Frame to_high_colour(const Picture& picture, bool dither);

/// Dithers by error diffusion. Transparent pixels get the value `transparent`. Those that `flat`
/// marks take no part.
Frame to_palette(const Picture& picture, const std::vector<Rgb565>& palette, NearestColour& nearest,
                 Pixel transparent, bool dither, ByteView flat);

/// Dithers by error diffusion. Transparent pixels are light.
Frame to_monochrome(const Picture& picture, bool dither);

}  // namespace edipc
