// Diagnostics, images and the manifest as JSON.
#pragma once

#include "project/project.h"
#include "project/reports/json.h"
#include "project/reports/memory_overview.h"

namespace edipc {

enum class DiagnosticFormat { kText, kJson, kSarif };

/// For the two formats that are JSON.
std::string format_diagnostics(const std::vector<Diagnostic>& diagnostics, DiagnosticFormat format);

Json object_json(const Object& object);
Json image_json(const Program& program, const FlashImage& image);
std::string manifest_text(const Project& project, const Path& output, ByteView content);

}  // namespace edipc
