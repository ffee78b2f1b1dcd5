// The options that shape a picture's conversion.
#pragma once

#include <optional>

#include "assets/colour.h"
#include "support/geometry.h"

namespace edipc {

// The numbers of these enumerations are the ones that sources use.
enum class Dithering { kNone, kTrueColour, kPalette, kBoth };
enum class Margin { kKeep, kCutPlain, kCutPlainIfShrinking, kCutClear, kCutClearIfShrinking };
enum class RleMode { kNever, kAlways, kWherePays, kShortest };

/// Each member has a row in option_table.cpp, which gives it a directive and a flag.
struct PictureOptions {
  std::optional<Size> max_size{};
  bool keep_proportions = true;
  int max_depth = 16;
  Dithering dithering = Dithering::kTrueColour;
  /// 0, or 1..9 for the pixel whose colour is transparent: top left to bottom right.
  int make_transparent = 0;
  Margin margin = Margin::kCutClearIfShrinking;
  /// 0 ignores alpha.
  int alpha_threshold = 128;
  bool apply_gamma = false;
  RleMode rle = RleMode::kWherePays;
  /// Stores an animation's frames as differences.
  bool differences = false;
  /// What partly transparent pixels are blended onto.
  std::optional<Rgba> matte{};
  bool convert_profile = false;
  /// Keeps every frame of an animation that is too fast, and so slows it down.
  bool keep_frames = false;

  /// The size at which a picture of `size` is stored.
  [[nodiscard]] Size fitted(Size size) const;
  bool operator==(const PictureOptions&) const = default;
};

}  // namespace edipc
