// Names the objects that differ between two programs.
#pragma once

#include <array>

#include "backends/program.h"

namespace edipc {

struct ComparedFile {
  Path path;
  Program program;
};

/// Empty if both hold the same.
std::string describe_differences(const std::array<ComparedFile, 2>& files);

}  // namespace edipc
