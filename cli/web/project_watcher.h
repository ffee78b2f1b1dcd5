#pragma once

#include "cli/project.h"
#include "compiler/asset_cache.h"
#include "support/duration.h"

namespace edipc::cli {

/// Builds a project again whenever one of its files changes.
class ProjectWatcher {
 public:
  ProjectWatcher(Path file, BuildFlags flags);

  struct Result {
    /// Nothing after errors.
    std::optional<Project> project;
    std::vector<Diagnostic> diagnostics;
  };
  /// Nothing if all is as it was.
  std::optional<Result> poll();

 private:
  Result build();
  [[nodiscard]] std::string stamps() const;

  Path file_;
  BuildFlags flags_;
  AssetCache cache_;
  std::vector<Path> watched_;
  std::string stamps_;
  /// A file that was missing may appear anywhere, so a failed build is tried again now and then.
  std::optional<Duration> retry_at_;
  Bytes last_output_;
};

}  // namespace edipc::cli
