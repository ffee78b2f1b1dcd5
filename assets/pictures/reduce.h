// Chooses a sprite's depth, and converts between depths.
#pragma once

#include <vector>

#include "assets/options.h"
#include "assets/sprite.h"

namespace edipc {

/// Turns prepared pictures into the frames of one sprite. It keeps their depth, up to
/// `max_depth`, and the order of their palette. One bit is chosen only if asked for, or for a
/// black-and-white source of one bit, because the display recolours such pictures.
Sprite reduce(std::vector<Picture> pictures, int max_depth, Dithering dithering);

/// The same pixels with a palette that starts as `palette`; nothing if they have more than
/// 256 colours. `sprite` has 16 bits a pixel.
std::optional<Sprite> with_palette(const Sprite& sprite, std::vector<Rgb565> palette = {});

/// The same pixels at 16 bits. `sprite` has a palette.
Sprite without_palette(const Sprite& sprite);

/// Makes every pixel that equals the one in the frame before it transparent (assumed).
void keep_only_differences(Sprite& sprite);

}  // namespace edipc
