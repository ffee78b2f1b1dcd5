// Between paths and URIs.
#pragma once

#include <string>

#include "support/files.h"

namespace edipc {

/// A file: URI, or for a relative path a relative reference.
std::string to_uri(const Path& path);
Path from_uri(std::string_view uri);

}  // namespace edipc
