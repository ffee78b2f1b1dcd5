// What `flash` and `copycom` share.
#pragma once

#include "cli/link_flags.h"
#include "cli/project_flags.h"
#include "flasher/line/after_command.h"
#include "flasher/line/production_line.h"

namespace edipc::cli {

struct FlashFlags {
  /// The file, and all that the flags say directly.
  LinePlan plan;
  BuildOptions build;
  LinkFlags link;
  std::optional<Path> since;
  AfterCommand after;
  bool json = false;
  bool watch = false;
};

ExitStatus flash_ports(FlashFlags flags);

}  // namespace edipc::cli
