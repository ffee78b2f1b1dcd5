// The folder of `edipc build --host`.
#pragma once

#include "backends/c_header.h"
#include "project/project.h"
#include "support/files.h"

namespace edipc {

/// Adds the firmware's C sources to `files`, named after the project's source. Throws InputError
/// rather than replace a file in `folder` that edipc did not write.
void add_host_folder(const Path& folder, const BuildOptions& options, Project& project,
                     OutputFiles& files);

/// Throws InputError if a file is there that edipc did not write.
void refuse_foreign_file(const Path& path, const std::string& remedy);

/// Warns of each constant that has another name in `header`, or throws InputError under --werror.
void report_renamed(const RenamedConstants& renamed, const Path& header,
                    const BuildOptions& options, Project& project);

}  // namespace edipc
