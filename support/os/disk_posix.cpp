#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <set>

#include "support/os/disk.h"
#include "support/text.h"

namespace edipc::os {
namespace {

void add_files_below(const Path& path, std::set<FileIdentity>& seen, std::vector<Path>& files) {
  const FileFacts facts = facts_of(path);
  if (!facts.identity || !seen.insert(*facts.identity).second) return;
  if (facts.kind == FileKind::kFile) files.push_back(path);
  if (facts.kind != FileKind::kFolder) return;
  std::vector<std::string> names = names_in(path);
  std::ranges::sort(names);
  for (const std::string& name : names) add_files_below(path / name, seen, files);
}

FileKind kind_of(mode_t mode) {
  if (S_ISREG(mode)) return FileKind::kFile;
  return S_ISDIR(mode) ? FileKind::kFolder : FileKind::kStream;
}

std::string variable_or(const char* name, const std::string& usual) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != 0 ? value : usual;
}

}  // namespace

FileFacts facts_of(const Path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {.failure = {errno, std::generic_category()}};
  constexpr std::uint64_t kNanosecondsInSecond = 1'000'000'000;
  FileFacts facts;
  facts.kind = kind_of(status.st_mode);
  facts.size = static_cast<std::uint64_t>(status.st_size);
  facts.changed = status.st_mtim.tv_sec * kNanosecondsInSecond + status.st_mtim.tv_nsec;
  facts.identity = FileIdentity(status.st_dev, status.st_ino);
  return facts;
}

std::optional<FileIdentity> identity_of_standard_output() {
  struct stat status {};
  if (::fstat(STDOUT_FILENO, &status) != 0) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

std::optional<Path> link_target(const Path& path) {
  std::error_code error;
  Path target = std::filesystem::read_symlink(path, error);
  return error ? std::nullopt : std::optional(std::move(target));
}

Path full_path(const Path& path) {
  std::error_code error;
  Path whole = std::filesystem::absolute(path.empty() ? "." : path, error);
  return error ? path : whole;
}

Path real_path(const Path& path) {
  std::error_code error;
  Path real = std::filesystem::weakly_canonical(full_path(path), error);
  return error ? full_path(path) : real;
}

std::vector<FolderEntry> entries_in(const Path& folder) {
  std::vector<FolderEntry> entries;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(
      ::opendir(folder.empty() ? "." : folder.c_str()), ::closedir);
  if (!listing) return entries;
  while (const dirent* entry = ::readdir(listing.get())) {
    const std::string name = entry->d_name;
    if (name == "." || name == "..") continue;
    entries.push_back({.name = name, .is_folder = entry->d_type == DT_DIR, .is_hidden = false});
  }
  return entries;
}

std::vector<Path> expand_wildcards(const Path& argument) { return {argument}; }

std::vector<Path> installed_font_files() {
  const std::string home = variable_or("HOME", "/nonexistent");
  const std::string data = variable_or("XDG_DATA_HOME", home + "/.local/share") + ':' +
                           variable_or("XDG_DATA_DIRS", "") + ":/usr/local/share:/usr/share";
  std::set<FileIdentity> seen;
  std::vector<Path> files;
  add_files_below(home + "/.fonts", seen, files);
  for (const std::string_view folder : split(data, ':')) {
    if (!folder.empty()) add_files_below(Path(folder) / "fonts", seen, files);
  }
  return files;
}

}  // namespace edipc::os
