// The files of `edipc extract`.
#pragma once

#include "project/project.h"

namespace edipc {

/// A project that builds `program`, which was read from `original`. It has the layout of that file,
/// whose own is at `layout_file`. Throws InputError.
std::map<Path, Bytes> extracted_files(const Project& original, Program program,
                                      const Path& layout_file);

}  // namespace edipc
