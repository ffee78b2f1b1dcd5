#pragma once

#include "compiler/build_state.h"

// Running the conversions that asset directives set up.
namespace edipc {

/// Converts one asset at once. If that fails, it reports why and throws AlreadyReported.
const ConvertedAsset& convert_now(BuildState& build, Definition& definition);

/// Converts the assets that pass `wanted` in parallel, and reports in source order.
void convert_all(BuildState& build, const std::function<bool(const Definition&)>& wanted);

/// The project's font of that number, else the stand-in for one in ROM, else null.
const Sprite* font_glyphs(BuildState& build, ObjectId id);

Conversion file_conversion(AssetFormat format, std::vector<AssetFile> files,
                           const PictureOptions& options);

}  // namespace edipc
