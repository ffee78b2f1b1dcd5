#include "cli/subcommand.h"
#include "support/os/process.h"

int main(int argc, char** argv) {
  edipc::os::prepare_process();
  return static_cast<int>(edipc::cli::run_command_line({argv + 1, argv + argc}));
}
