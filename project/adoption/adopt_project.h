// `edipc adopt`: makes a source build the very file that the vendor's compiler built from it.
//
// It *surveys* the source, which is a compilation that lets files be missing. It then finds a
// layout that gives the vendor's file: the built-in one if that fits, else one from the learner.
// The assets that edipc would make otherwise, or only with files from outside the project, are
// *kept*. Nothing is written unless an ordinary build with all that gives the file.
#pragma once

#include "project/vendor_files.h"

namespace edipc {

struct AdoptRequest {
  Path source{};
  /// Else the one beside the source.
  std::optional<Path> file{};
  /// Its include folders, encoding and layout file count.
  BuildOptions build{};
  UsersWord word = UsersWord::kNone;
  /// Leaves the built-in layout unused.
  bool learns_all = false;
  /// Else edipc-adopt-report.txt beside the source.
  std::optional<Path> report{};
};

struct AdoptResult {
  bool adopted = false;
  /// What was proved, what is kept and what is still unknown.
  std::string summary{};
  std::vector<Diagnostic> diagnostics{};
};

/// After a failure, only the report is written.
AdoptResult adopt_project(const AdoptRequest& request);

/// Writes the kit, and gives what to do with it. Throws InputError rather than replace a file.
std::string write_kit(const Path& folder, const Device& device);

}  // namespace edipc
