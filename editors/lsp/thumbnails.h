// Pictures and fonts as Markdown images, for hovers.
#pragma once

#include "project/project.h"

namespace edipc::lsp {

/// The asset as the display will have it, with its size. Empty if the project holds no such asset.
std::string asset_markdown(const Project& project, ObjectId id);

}  // namespace edipc::lsp
