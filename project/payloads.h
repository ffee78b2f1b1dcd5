// A project as the flasher takes it: once, or again after each edit.
#pragma once

#include "backends/payload.h"
#include "project/project_watcher.h"

namespace edipc {

/// Throws InputError for a project that must not be flashed.
Payload payload_of(const Project& project, const Path& file, const BuildOptions& options);

/// The files that a project was made from.
std::vector<Path> inputs_of(const Project& project, const Path& file, const BuildOptions& options);

class EditedPayloads {
 public:
  struct Hooks {
    /// Gets what each build has to say.
    std::function<void(const std::vector<Diagnostic>&)> report;
    std::function<bool()> cancelled;
  };
  EditedPayloads(const Path& file, const BuildOptions& options, Hooks hooks)
      : file_(file), options_(options), hooks_(std::move(hooks)), watcher_(file, options) {}

  /// Waits for an edit that builds, and gives another file than `held`; nothing once cancelled.
  std::optional<Payload> next(const Bytes& held);

 private:
  Path file_;
  BuildOptions options_;
  Hooks hooks_;
  ProjectWatcher watcher_;
};

}  // namespace edipc
