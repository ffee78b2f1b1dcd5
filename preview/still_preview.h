// Draws a project's screen into a file, or runs a UI test.
#pragma once

#include "preview/scripts/tester.h"
#include "project/project.h"

namespace edipc {

struct PreviewJob {
  Path file{};
  std::optional<Path> output{};
  /// To run after power-on, each by its number or constant.
  std::vector<std::pair<ObjectKind, std::string>> macros{};
  std::optional<int> page{};
  bool all_pages = false;
  /// Milliseconds.
  int wait = 0;
  int zoom = 1;
  std::optional<Path> script{};
  /// But for its project.
  TestOptions test{};
};

/// Gives the script's verdict, if it passes. It has failed if any diagnostic is an error.
/// Throws InputError and UsageError.
std::string run_preview(const PreviewJob& job, const Project& project,
                        std::vector<Diagnostic>& diagnostics);

}  // namespace edipc
