// The project that `edipc init` writes.
#pragma once

#include "backends/devices/device.h"

namespace edipc {

struct StarterFile {
  std::string name;
  std::string text;
};

/// The source comes first.
std::vector<StarterFile> starter_files(const Device& device);

}  // namespace edipc
