// What the subcommands that talk to a display have in common.
#pragma once

#include "cli/subcommand.h"
#include "compiler/compile.h"
#include "flasher/queries.h"

namespace edipc::cli {

struct LinkFlags {
  /// `--port` repeats only if `many`.
  void declare(Options& options, bool many = false);
  /// Fills in what the command line left open.
  void take_defaults(const TransferDefaults& defaults);
  [[nodiscard]] LinkOptions options_for(const std::string& port) const;

  std::vector<std::string> ports;
  LinkOptions link;
  bool trace = false;
};

/// One display, found and identified.
struct OpenDisplay {
  /// Throws UsageError unless there is exactly one port.
  explicit OpenDisplay(const LinkFlags& flags);

  std::unique_ptr<Port> port;
  Connection connection;
  Identity identity;
};

}  // namespace edipc::cli
