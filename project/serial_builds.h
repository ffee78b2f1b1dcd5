// Builds a source once for each unit, with its serial number.
#pragma once

#include <mutex>

#include "backends/payload.h"
#include "compiler/definitions/asset_cache.h"
#include "project/project.h"

namespace edipc {

/// A counted number is the constant SERIAL, and a scanned one the string !SERIAL!. All builds are
/// from the inputs as they were at the first: sources are kept in memory, and a build is refused
/// while any other input differs.
class SerialBuilds {
 public:
  /// `layout_file` may change, since the line itself writes it. Throws UsageError if the options
  /// define SERIAL themselves.
  SerialBuilds(Path source, BuildOptions options, Path layout_file);

  /// Like build_project, and also remarks on a source in which the number changes nothing.
  bool build_first(const Serial& serial, Project& project);
  [[nodiscard]] bool changes_image() const { return changes_image_; }
  /// Any thread may call this. Throws the first error as an InputError.
  Program build(const Serial& serial);

 private:
  bool build_into(const Serial& serial, Project& project);
  [[nodiscard]] std::vector<Path> new_inputs(const Project& project) const;
  void pin(const std::vector<Path>& inputs);
  void require_pinned_inputs() const;
  void require_same_first_build();

  Path source_;
  BuildOptions options_;
  Path layout_file_;
  std::mutex mutex_;
  AssetCache cache_;
  bool changes_image_ = true;
  /// The hash of each input that is not kept in memory.
  std::map<Path, std::string> hashes_;
  Serial first_serial_;
  std::vector<Path> first_inputs_;
  std::vector<Object> first_objects_;
};

}  // namespace edipc
