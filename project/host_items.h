// Turns what a user gives `edipc send` into a display's commands.
#pragma once

#include "project/project.h"

namespace edipc {

struct HostItems {
  /// Macros of the project, whose bytes go first.
  std::vector<int> macros{};
  /// KMC lines, files of them, "-" for `standard_input`, and pictures.
  std::vector<std::string> items{};
  std::function<Bytes()> standard_input{};
  Point corner{};
  PictureOptions pictures{};
};

/// `project` may be null. Throws InputError and UsageError; mistakes in lines become diagnostics.
Bytes encode_host_items(const HostItems& host, const Device& device, const Project* project,
                        std::vector<Diagnostic>& diagnostics);

}  // namespace edipc
