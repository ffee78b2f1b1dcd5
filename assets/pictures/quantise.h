// Chooses palettes.
#pragma once

#include <vector>

#include "assets/pictures/picture.h"

namespace edipc {

/// At most `count` display colours that stand best for the opaque pixels of unindexed `pictures`.
std::vector<Rgb565> choose_palette(const std::vector<Picture>& pictures, std::size_t count);

/// Finds the nearest palette entry, and remembers its answers.
class NearestColour {
 public:
  explicit NearestColour(const std::vector<Rgb565>& palette);

  std::uint8_t operator()(Rgba colour);

 private:
  std::vector<Rgba> palette_;
  std::vector<std::int16_t> answers_;
};

}  // namespace edipc
