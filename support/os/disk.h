// Questions about files and folders. None of them throws.
//
// support/os/ declares each service that differs between systems once, and defines it in a file
// named _posix and one named _win32. A file's *identity* is the same under all its names. Its
// *full* path starts at the root, and its *real* path has the links and mapped drives resolved too.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "support/os/path.h"

namespace edipc::os {

enum class FileKind {
  kMissing,
  kFile,
  kFolder,
  /// A pipe or a device.
  kStream,
};

/// The same for all names of one file.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

struct FileFacts {
  FileKind kind = FileKind::kMissing;
  std::uint64_t size = 0;
  /// When it was last written, in the system's own units.
  std::uint64_t changed = 0;
  std::optional<FileIdentity> identity{};
  /// Why it counts as missing.
  std::error_code failure{};
};

/// Follows links.
FileFacts facts_of(const Path& path);
/// Nothing if standard output is closed.
std::optional<FileIdentity> identity_of_standard_output();

/// What a symbolic link says; nothing for any other name.
std::optional<Path> link_target(const Path& path);

/// From the root.
Path full_path(const Path& path);
/// From the root, with the links resolved as far as it exists.
Path real_path(const Path& path);

struct FolderEntry {
  std::string name;
  /// A link to a folder may count as a file.
  bool is_folder;
  /// By Windows's attribute.
  bool is_hidden;
};
/// In no order. An empty path is the current folder.
std::vector<FolderEntry> entries_in(const Path& folder);

/// The files that an argument stands for. Windows's shells leave `*` and `?` to the program.
/// They match no folder and no hidden file.
std::vector<Path> expand_wildcards(const Path& argument);

/// Every file among the installed fonts, in a fixed order.
std::vector<Path> installed_font_files();

inline std::vector<std::string> names_in(const Path& folder) {
  std::vector<std::string> names;
  for (FolderEntry& entry : entries_in(folder)) names.push_back(std::move(entry.name));
  return names;
}

/// The end of a chain of symbolic links, even if nothing is there yet. Nothing for a circle.
inline std::optional<Path> through_links(Path path) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links <= kMostLinks; ++links) {
    const std::optional<Path> target = link_target(path);
    if (!target) return path;
    path = path.parent_path() / *target;
  }
  return std::nullopt;
}

inline bool exists(const Path& path) { return facts_of(path).kind != FileKind::kMissing; }
inline bool is_file(const Path& path) { return facts_of(path).kind == FileKind::kFile; }
inline bool is_folder(const Path& path) { return facts_of(path).kind == FileKind::kFolder; }
/// Also true of a link that leads nowhere.
inline bool is_taken(const Path& path) { return os::exists(path) || link_target(path); }
inline bool is_same_file(const Path& a, const Path& b) {
  const std::optional<FileIdentity> identity = facts_of(a).identity;
  return identity && identity == facts_of(b).identity;
}

}  // namespace edipc::os
