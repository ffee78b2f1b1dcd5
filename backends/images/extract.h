// Turns a program back into a project.
#pragma once

#include <map>

#include "backends/program.h"

namespace edipc {

inline constexpr std::string_view kExtractedSource = "project.kmc";

/// The files of a project that compiles to `program`. Their names are made from kinds and
/// numbers alone, never from bytes in the program. An asset without bytes names a file that is not
/// among them.
std::map<Path, Bytes> extract_project(const Program& program);

}  // namespace edipc
