#include <algorithm>

#include "cli/console.h"
#include "cli/subcommand.h"
#include "support/os/disk.h"
#include "support/os/process.h"

int main(int argc, char** argv) {
  using namespace edipc;
  const std::vector<std::string> arguments = os::prepare_process(argc, argv);
  const bool dropped =
      os::window_closes_at_end() &&
      std::ranges::all_of(arguments, [](const std::string& name) { return os::exists(name); });
  if (!dropped) return static_cast<int>(cli::run_command_line(arguments));

  cli::ExitStatus status = arguments.empty() ? cli::run_command_line({}) : cli::ExitStatus::kDone;
  for (const std::string& source : arguments)
    status = std::max(status, cli::run_command_line({"build", source}));
  cli::ask(arguments.empty()
               ? "\nRun edipc in a terminal, or drop a .kmc on it. Press Enter to close."
               : "\nPress Enter to close.");
  return static_cast<int>(status);
}
