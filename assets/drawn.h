// Artwork that needs no picture file. Its colours are those that `#FP` gives for the same values.
#pragma once

#include "assets/asset.h"

namespace edipc {

struct DrawnBorder {
  /// The display repeats all but 8x8 dots of each corner.
  static constexpr int kLargestRadius = 8;

  Rgba colour{};
  int radius = 0;
  std::optional<Rgba> pressed{};
  /// What the corners fade into. Without one, a dot is drawn if half of it is covered.
  std::optional<Rgba> matte{};
};

/// A pill with a round knob, which is on the left when it is off.
struct DrawnSwitch {
  Size size{};
  Rgba off{};
  Rgba on{};
  Rgba knob{};
  std::optional<Rgba> matte{};
};

/// A record of AssetFormat::kBorder.
Asset draw_border_asset(const DrawnBorder& border);
/// A record of AssetFormat::kG16Button: off, then on. One that is higher than wide is on at the
/// top.
Asset draw_switch_asset(const DrawnSwitch& drawn);

}  // namespace edipc
