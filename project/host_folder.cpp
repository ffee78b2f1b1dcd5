#include "project/host_folder.h"

#include "host/library_files.h"

namespace edipc {

void add_host_folder(const Path& folder, const BuildOptions& /*options*/, Project& /*project*/,
                     OutputFiles& files) {
  for (const LibraryFile& file : library_files())
    files.add(folder / std::string(file.name), to_bytes(file.text));
}

}  // namespace edipc
