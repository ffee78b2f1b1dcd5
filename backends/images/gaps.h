// The room that linking on a base leaves between objects. See docs/formats.md.
#pragma once

#include "backends/images/image.h"

namespace edipc {

struct Gap {
  Address address;
  std::size_t bytes;
};

/// An asset's record has no length, so a list at the end of the system area says where gaps begin.
/// No display reads it. Empty if there are no gaps.
Bytes encode_gap_list(const std::vector<Gap>& gaps, const ImageScheme& scheme);
/// The gaps of an image, and last the list's own place; empty if it has no list.
std::vector<Gap> read_gap_list(const FlashImage& image, const ImageScheme& scheme);

}  // namespace edipc
