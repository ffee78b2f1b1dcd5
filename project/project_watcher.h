// Builds a project again when its files change.
#pragma once

#include "compiler/definitions/asset_cache.h"
#include "project/project.h"
#include "support/duration.h"

namespace edipc {

/// Builds a project again whenever one of its files changes.
class ProjectWatcher {
 public:
  ProjectWatcher(Path file, BuildOptions flags);

  struct Result {
    /// Nothing after errors.
    std::optional<Project> project;
    std::vector<Diagnostic> diagnostics;
    /// False if only its lines have moved.
    bool changes_display = true;
  };
  /// Nothing if all is as it was.
  std::optional<Result> poll();

 private:
  Result build();
  [[nodiscard]] std::string stamps() const;

  Path file_;
  BuildOptions flags_;
  AssetCache cache_;
  std::vector<Path> watched_;
  std::string stamps_;
  /// A file that was missing may appear anywhere, so a failed build is tried again now and then.
  std::optional<Duration> retry_at_;
  Bytes last_output_;
};

}  // namespace edipc
