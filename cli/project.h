#pragma once

#include "backends/upload.h"
#include "cli/subcommand.h"
#include "compiler/compile.h"

// What the subcommands that take a source or a built file have in common.
namespace edipc::cli {

struct BuildFlags {
  void declare(Options& options);
  void declare_layout(Options& options);

  CompileOptions compile;
  std::optional<Path> layout;
  /// Whether a display whose image is only a guess gets one.
  bool assumed_layout = false;
  /// No image at all.
  bool bundle_only = false;
  /// Whether to remark on what is assumed about the image, which matters only to a real display.
  bool notes = true;
};

/// A source that has been built, or a built file that has been read.
struct Project {
  const Device* device = nullptr;
  Layout layout{};
  /// Nothing where the build is a host bundle.
  std::optional<Upload> upload{};
  /// These two are empty for a file that was read.
  Compilation compilation{};
  Program program{};
};

/// Adds all that there is to say to `project.compilation.diagnostics`; false if the build failed.
bool build_project(const Path& source, const BuildFlags& flags, Project& project);

/// Builds a source, or reads a .DF or .EEP. Prints the diagnostics, and throws Failed after errors.
Project open_project(const Path& file, const BuildFlags& flags);
bool is_source(const Path& file);

/// Errors name the file.
Upload load_upload(const Path& file);
/// The objects of an open project. `doubts` gets the directories that do not fit the layout;
/// without it, they are an error.
Program program_of(const Project& project, const Path& file,
                   std::vector<std::string>* doubts = nullptr);

/// "--device NAME".
void declare_device(Options& options, const Device*& target, std::string help);

}  // namespace edipc::cli
