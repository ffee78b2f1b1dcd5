#include "cli/subcommand.h"

int main(int argc, char** argv) {
  return static_cast<int>(edipc::cli::run_command_line({argv + 1, argv + argc}));
}
