// What `flash` and `copycom` share.
#pragma once

#include "cli/link_flags.h"
#include "cli/project_flags.h"

namespace edipc::cli {

struct FlashFlags {
  Path file;
  BuildOptions build;
  LinkFlags link;
  std::optional<Path> since;
  bool skip_identical = false;
  bool require_verify = false;
  bool json = false;
  std::optional<Path> log;
};

/// Flashes all ports at once; one that fails stops no other.
ExitStatus flash_ports(FlashFlags flags);

}  // namespace edipc::cli
