// What the conversions of pictures and of instruments share.
#pragma once

#include "assets/asset.h"

namespace edipc {

/// A series with one fault throughout gets one warning.
void add_once(Losses& losses, Loss loss);

/// At most `wanted` frames, with their profile applied or warned of.
std::vector<Picture> read_frames_for(const AssetFile& file, ByteView content,
                                     const PictureOptions& options, std::size_t wanted,
                                     Losses& losses);

/// A picture of an instrument. Those are never shrunk or keyed, so of the options only the one
/// about profiles counts.
Picture read_whole(const AssetFile& file, const PictureOptions& options, Losses& losses);

void require_size(const AssetFile& file, Size size, Size wanted, const std::string& reason);

Asset convert_instrument(const std::vector<AssetFile>& files, const PictureOptions& options);

}  // namespace edipc
