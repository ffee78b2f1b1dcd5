// The pixels of an ordinary PNG, without the six copies that libpng and zlib would make of them.
#pragma once

#include "assets/pictures/picture.h"

namespace edipc {

/// Fills `indices` or `pixels`, whichever `picture` has room in, from a file whose header libpng
/// has accepted. False if the file is interlaced, very large, has 16-bit samples or is in any way
/// odd: libpng then reads it, and names the fault.
bool read_plain_rows(ByteView file, Picture& picture);

}  // namespace edipc
