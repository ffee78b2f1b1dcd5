// The files of the C library that are the same for every project.
#pragma once

#include <span>
#include <string_view>

namespace edipc {

struct LibraryFile {
  std::string_view name;
  std::string_view text;
};

std::span<const LibraryFile> library_files();

}  // namespace edipc
