// Whether the vendor's asset can have been made from the files that the source names now.
#pragma once

#include <string>

#include "assets/asset.h"

namespace edipc::adopt {

struct AssetPair {
  AssetFormat format{};
  /// Both in edipc's own form.
  ByteView ours{};
  ByteView theirs{};
  /// The first picture in the source's files; null for a font.
  const Picture* original = nullptr;
};

/// How they differ, beyond what dithering and shrinking can do; empty if they do not.
std::string plain_difference(const AssetPair& pair);

}  // namespace edipc::adopt
