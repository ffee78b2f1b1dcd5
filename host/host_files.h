// Writes the C driver for a project's firmware.
//
// The *host* is the controller that talks to the display. Its *driver* has two parts. The *library*
// in host/library/ is the same for every project, and its edip.h says how it works. The *project's
// part* is written here, and is headers only, so that nothing is linked unless it is used: a
// function for each command of the display, the project's names and fields, and the image as an
// array.
#pragma once

#include <map>
#include <string>

#include "backends/c_header.h"
#include "backends/field.h"

namespace edipc {

struct HostProject {
  const Program& program;
  /// Null where the build is a bundle.
  const Upload* upload;
  /// The source's name without its ending.
  std::string name;
  std::map<std::string, int> constants;
  const std::vector<Field>& fields;
};

struct HostFiles {
  /// By their paths in the folder. The first line of each holds kWrittenByEdipc.
  std::map<std::string, std::string> texts{};
  /// The name of the header that firmware includes, and the constants that it had to rename.
  std::string header{};
  RenamedConstants renamed{};
};

inline constexpr std::string_view kWrittenByEdipc = "Written by edipc.";

HostFiles write_host_files(const HostProject& project);

}  // namespace edipc
