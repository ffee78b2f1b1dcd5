// Finds the vendor's build of a source, and refuses a file that cannot be it.
#pragma once

#include "project/project.h"

namespace edipc {

/// The source's output in any letter case, or the copy that a build has set aside. `layout` is the
/// one that the project has so far. Throws InputError if there is none.
Path vendor_file_for(const Path& source, const Compilation& compilation, const Layout& layout);

/// Throws InputError if the file is for another display, or edipc has marked it as its own.
void require_vendor_file(const Bytes& file, const Device& device, const Layout& layout);

/// Throws InputError if the file's heading shows another title, which the learner would take for a
/// constant text.
void require_same_title(const Bytes& file, const Program& program);

}  // namespace edipc
