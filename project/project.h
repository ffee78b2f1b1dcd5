// A source or a built file to a finished upload.
#pragma once

#include "backends/images/upload.h"
#include "compiler/compile.h"

namespace edipc {

struct BuildOptions {
  CompileOptions compile;
  std::optional<Path> layout;
  /// An earlier build, whose addresses unchanged objects keep.
  std::optional<Path> base;
  /// Whether a display whose image is only a guess gets one.
  bool assumed_layout = false;
  /// No image at all.
  bool bundle_only = false;
  /// Whether to remark on what is assumed about the image, which matters only to a real display.
  bool notes = true;
  bool note_assumed_directories = true;
  /// For `edipc adopt`: the layout file and its companions, before they are written.
  std::map<Path, Bytes> unwritten{};
};

/// A source that has been built, or a built file that has been read.
struct Project {
  const Device* device = nullptr;
  Layout layout{};
  /// Nothing where the build is a host bundle.
  std::optional<Upload> upload{};
  /// The image of `BuildOptions::base`.
  std::optional<FlashImage> base{};
  /// These two are empty for a file that was read.
  Compilation compilation{};
  Program program{};
};

/// Adds all that there is to say to `project.compilation.diagnostics`; false if the build failed.
bool build_project(const Path& source, const BuildOptions& flags, Project& project);

/// The same for a source, and for a .DF or .EEP reads it, which may throw InputError.
bool load_project(const Path& file, const BuildOptions& flags, Project& project);
bool is_source(const Path& file);

/// By the layout file beside it, if any. Errors name the file.
Upload load_upload(const Path& file);
/// By that project's layout, if it is a learnt one.
Upload load_upload(const Path& file, const Project& like);
/// The objects of an open project. `doubts` gets the directories that do not fit the layout;
/// without it, they are an error.
Program program_of(const Project& project, const Path& file,
                   std::vector<std::string>* doubts = nullptr);
std::string_view remedy_for_doubts(const Layout& layout);

}  // namespace edipc
