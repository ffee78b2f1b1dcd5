#include <dlfcn.h>

#include "support/error.h"
#include "support/os/disk.h"
#include "support/os/modules.h"

namespace edipc::os {

Path program_file() { return link_target("/proc/self/exe").value_or(Path()); }

void* load_function(const Path& module, const char* name) {
  void* library = ::dlopen(module.c_str(), RTLD_NOW);
  void* entry = library != nullptr ? ::dlsym(library, name) : nullptr;
  if (entry == nullptr) throw LinkError(::dlerror());
  return entry;
}

}  // namespace edipc::os
