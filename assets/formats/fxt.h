// FXT, a font as text.
#pragma once

#include <string>

#include "assets/sprite.h"

namespace edipc {

/// Reads a font as text, in any encoding. Errors name the line.
Sprite read_fxt(ByteView file);

/// The font has 1 bit a pixel. The text is ASCII, so that every editor keeps it whole.
std::string write_fxt(const Sprite& font);

/// Reads an FXT, G16 or FH7 font, told by its content.
Sprite read_bitmap_font(ByteView file);

}  // namespace edipc
