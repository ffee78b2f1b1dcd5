// Builds a source once for each unit, with the constant SERIAL.
#pragma once

#include <mutex>

#include "compiler/definitions/asset_cache.h"
#include "project/project.h"

namespace edipc {

class SerialBuilds {
 public:
  /// Throws UsageError if the options define SERIAL themselves.
  SerialBuilds(Path source, BuildOptions options);

  /// Like build_project, and also remarks on a source in which the number changes nothing.
  bool build_first(int serial, Project& project);
  /// Any thread may call this. Throws the first error as an InputError.
  Project build(int serial);

 private:
  bool build_into(int serial, Project& project);

  Path source_;
  BuildOptions options_;
  std::mutex mutex_;
  AssetCache cache_;
};

}  // namespace edipc
