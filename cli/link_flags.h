// What the subcommands that talk to a display have in common.
#pragma once

#include "cli/subcommand.h"
#include "compiler/compile.h"
#include "flasher/queries.h"

namespace edipc::cli {

struct LinkFlags {
  /// `--port` and `--address` repeat only if `many`.
  void declare(Options& options, bool many = false);
  /// Fills in what the command line left open.
  void take_defaults(const TransferDefaults& defaults);
  [[nodiscard]] LinkOptions options_for(const std::string& port) const;

  std::vector<std::string> ports;
  std::vector<int> addresses;
  LinkOptions link;
  bool trace = false;
};

/// Finds the one display that the flags name, and runs `work` on it. Ctrl-C ends that in good
/// order. Errors name the port.
void with_display(const LinkFlags& flags, const std::function<void(Connection&)>& work);

}  // namespace edipc::cli
