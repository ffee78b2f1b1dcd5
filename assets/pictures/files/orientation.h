// Turns a picture as its EXIF data says.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

/// 1 to 8, from EXIF data with or without its signature; 1 if it says nothing.
int exif_orientation(ByteView exif);

Picture upright(Picture stored, int orientation);

}  // namespace edipc
