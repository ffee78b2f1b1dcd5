// What a file that the vendor's compiler built can tell.
#pragma once

#include "backends/images/calibration.h"
#include "project/project.h"

namespace edipc {

struct FileFindings {
  Findings findings;
  Witness witness;
};

/// If the build is about to replace a file that the vendor's compiler made, adds a copy of that to
/// `files`, and gives the note that says so.
std::optional<Diagnostic> keep_vendor_file(const Path& output, const Path& source,
                                           const Project& project, OutputFiles& files);

/// Looks for the project's objects in `file`, which should be the vendor's build of it.
/// Throws InputError.
FileFindings examine_vendor_file(const Path& file, const Project& project);

}  // namespace edipc
