#include <dlfcn.h>
#include <malloc.h>
#include <unistd.h>

#include "support/error.h"
#include "support/os/process.h"

namespace edipc::os {

bool is_terminal(Stream stream) { return ::isatty(static_cast<int>(stream)) != 0; }

Path program_file() {
  std::error_code error;
  return std::filesystem::read_symlink("/proc/self/exe", error);
}

void* load_function(const Path& module, const char* name) {
  void* library = ::dlopen(module.c_str(), RTLD_NOW);
  void* entry = library != nullptr ? ::dlsym(library, name) : nullptr;
  if (entry == nullptr) throw LinkError(::dlerror());
  return entry;
}

void prepare_process() {
#ifdef __GLIBC__
  // Otherwise each picture's buffers go back to the kernel, only to be faulted in again.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace edipc::os
