#include <algorithm>

#include "cli/console.h"
#include "cli/subcommand.h"
#include "support/os/disk.h"
#include "support/os/process.h"

namespace edipc::cli {
namespace {

bool was_started_from_explorer(const std::vector<std::string>& arguments) {
  const auto is_dropped_file = [](const std::string& name) { return os::exists(name); };
  return os::window_closes_at_end() && std::ranges::all_of(arguments, is_dropped_file);
}

/// Builds each file, and keeps the window open until the user has read the result.
ExitStatus build_dropped(const std::vector<std::string>& sources) {
  if (sources.empty()) {
    const ExitStatus status = run_command_line({});
    ask("\nRun edipc in a terminal, or drop a .kmc on it. Press Enter to close.");
    return status;
  }
  ExitStatus worst = ExitStatus::kDone;
  for (const std::string& source : sources) {
    const ExitStatus status = run_command_line({"build", source});
    worst = std::max(worst, status);
  }
  ask("\nPress Enter to close.");
  return worst;
}

}  // namespace
}  // namespace edipc::cli

int main(int argc, char** argv) {
  using namespace edipc::cli;
  const std::vector<std::string> arguments = edipc::os::prepare_process(argc, argv);
  if (was_started_from_explorer(arguments)) return static_cast<int>(build_dropped(arguments));
  return static_cast<int>(run_command_line(arguments));
}
