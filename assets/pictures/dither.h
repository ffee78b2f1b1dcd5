// Brings a picture to a display's colours.
#pragma once

#include "assets/options.h"
#include "assets/pictures/flat_areas.h"
#include "assets/pictures/quantise.h"
#include "assets/sprite.h"

// Each function takes an unindexed picture, and dithers only if `dithering` names its kind.
namespace edipc {

/// This one takes an indexed picture too.
bool needs_dithering(const Picture& picture, Dithering dithering);

/// Dithers with a fixed matrix, which leaves display colours as they are and does not flicker
/// between frames. Flat areas are rounded as `#FP` rounds.
Frame to_high_colour(const Picture& picture, Dithering dithering);

/// Brings pictures to one palette. It dithers by error diffusion.
class PaletteMapper {
 public:
  /// Transparent pixels get the index after the palette's last.
  PaletteMapper(const std::vector<Rgb565>& palette, Dithering dithering)
      : palette_(palette), nearest_(palette), dithering_(dithering) {}

  /// The pixels that `flat` marks take no part in the dithering.
  Frame map(const Picture& picture, ByteView flat);

 private:
  std::vector<Rgb565> palette_;
  NearestColour nearest_;
  Dithering dithering_;
};

/// Dithers by error diffusion. Transparent pixels are light.
Frame to_monochrome(const Picture& picture, Dithering dithering);

}  // namespace edipc
