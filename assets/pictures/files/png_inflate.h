// Unpacks a PNG's data ahead of libpng.
#pragma once

#include <optional>

#include "support/bytes.h"

namespace edipc {

/// The same PNG with its pixel data uncompressed, for libpng to read at twice its usual speed.
/// All checksums of `file` have been checked, and those of the result are not filled in.
/// Nothing if the file is interlaced, very large or in any way odd: libpng then takes it as it is.
std::optional<Bytes> inflate_png(ByteView file);

}  // namespace edipc
