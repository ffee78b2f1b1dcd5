// Writes the files of `edipc build`.
#pragma once

#include "project/project.h"

namespace edipc {

enum class Emit { kImage, kC, kBundle };

struct OutputRequest {
  Path source{};
  std::optional<Path> output{};
  std::optional<Path> depfile{};
  std::optional<Path> manifest{};
  /// The one with numbers only.
  std::optional<Path> header{};
  /// The folder for the firmware's C sources.
  std::optional<Path> host{};
  Emit emit = Emit::kImage;
};

/// Writes all or nothing, adds its remarks to the project's diagnostics, and gives the memory
/// overview. Throws InputError.
std::string write_outputs(const OutputRequest& request, const BuildOptions& options,
                          Project& project);

}  // namespace edipc
