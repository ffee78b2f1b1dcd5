// Describes all that an upload file holds.
#pragma once

#include "backends/images/upload.h"

namespace edipc {

std::string inspection_text(const Upload& upload, const Program& program);
std::string inspection_json(const Upload& upload, const Program& program,
                            const std::vector<std::string>& doubts);
/// For a file that names its display, but whose image cannot be read.
std::string describe_unknown_layout(const Upload& upload, bool as_json);

}  // namespace edipc
