#include <malloc.h>

#include "cli/subcommand.h"

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // Otherwise each picture's buffers go back to the kernel, only to be faulted in again.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
  return static_cast<int>(edipc::cli::run_command_line({argv + 1, argv + argc}));
}
