// Diagnostics, images and the manifest as JSON.
#pragma once

#include "project/project.h"
#include "project/reports/json.h"
#include "project/reports/memory_overview.h"

namespace edipc {

enum class DiagnosticFormat { kText, kJson, kSarif };

/// In SARIF, one that has no place in a file gets the start of `source`.
std::string format_diagnostics(const std::vector<Diagnostic>& diagnostics, DiagnosticFormat format,
                               const Path& source);

Json object_json(const Object& object);
Json image_json(const Program& program, const Upload& upload);
std::string manifest_text(const Project& project, const BuildOptions& flags, const Path& output,
                          ByteView content);

}  // namespace edipc
