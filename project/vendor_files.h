// Telling a file that the vendor's compiler built from edipc's own.
#pragma once

#include "backends/images/calibration.h"
#include "project/project.h"

namespace edipc {

/// What the user says about a file.
enum class UsersWord { kNone, kVendorBuilt };

/// Whether edipc has marked the file as its own, which outweighs all else.
bool is_marked_as_ours(const Upload& upload);

struct BuiltFile {
  Path path{};
  Path source{};
  std::optional<std::size_t> image_bytes{};
};
enum class LogAge { kAny, kNewerThanFile };

/// Whether the vendor's log lies beside the file, or beside its source, and can be about it.
bool is_vouched_by_log(const BuiltFile& file, LogAge age);

/// The name under which a build keeps the first vendor-built file that it replaces.
Path vendor_copy_of(const Path& file);

/// If the build is about to replace a file that the vendor's compiler made, adds a copy of that to
/// `files`, and gives the note that says so.
std::optional<Diagnostic> keep_vendor_file(const Path& output, const Path& source,
                                           const Project& project, OutputFiles& files);

struct FileFindings {
  Findings findings;
  Witness witness;
};

/// Looks for the project's objects in `file`, which should be the vendor's build of it.
/// Throws InputError.
FileFindings examine_vendor_file(const Path& file, const Project& project,
                                 UsersWord word = UsersWord::kNone);

/// For a layout file: the file's name and hash.
Witness witness_of_file(Witness::Kind kind, const Path& file, ByteView content);

}  // namespace edipc
