// What an asset's directive asks for, so that the vendor's bytes are kept for just that long.
#pragma once

#include "compiler/definitions/kept_assets.h"
#include "compiler/directives/with_parts.h"

namespace edipc {

/// `recipe` says all that the asset depends on, besides the content of its files.
AssetOrigin origin_of(const Arguments& a, ObjectId id, std::string_view recipe);

/// For a directive whose arguments name `files`. One that is a picture in an adopted form is given
/// its content in edipc's own.
AssetOrigin origin_of_files(const Arguments& a, const Build& build, ObjectId id,
                            std::vector<AssetFile>& files);

/// If the directive's files are not found and a kept asset or a placeholder may stand for them,
/// gives the definition that, and takes the arguments.
bool takes_place_of_missing_files(Arguments& a, Build& build, Definition& definition);

}  // namespace edipc
