// What a file that the vendor's compiler built can tell.
#pragma once

#include "backends/images/calibration.h"
#include "project/project.h"

namespace edipc {

struct FileFindings {
  Findings findings;
  Witness witness;
};

/// Looks for the project's objects in `file`, which should be the vendor's build of it.
/// Throws InputError.
FileFindings examine_vendor_file(const Path& file, const Project& project);

}  // namespace edipc
