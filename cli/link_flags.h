// What the subcommands that talk to a display have in common.
#pragma once

#include "cli/subcommand.h"
#include "compiler/compile.h"
#include "flasher/queries.h"

namespace edipc::cli {

struct LinkFlags {
  /// Whether `--port` and `--address` may repeat.
  enum class Displays { kOne, kMany };

  void declare(Options& options, Displays displays = Displays::kOne);
  /// Throws UsageError.
  void require_rs485_for_addresses() const;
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
