#include "compiler/sources/file_finder.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/encoding.h"
#include "support/os/disk.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

constexpr std::size_t kLongestName = 4096;

/// As on Windows, `..` cancels the part before it, whether that exists or not.
std::vector<std::string> parts_of(std::string name) {
  std::ranges::replace(name, '\\', '/');
  std::vector<std::string> parts;
  for (const std::string_view part : split(name, '/')) {
    if (part == ".." && !parts.empty() && parts.back() != "..") {
      parts.pop_back();
    } else if (!part.empty() && part != ".") {
      parts.emplace_back(part);
    }
  }
  return parts;
}

std::u32string key_of(std::string_view name) {
  // An archive from Windows may unpack to names that are still in its code page.
  const bool utf8 = to_utf32(name).find(U'\uFFFD') == std::u32string::npos;
  std::u32string key =
      to_utf32(fold_case(utf8 ? std::string(name) : from_windows_1252(as_bytes(name))));
  std::ranges::replace_if(key, is_blank, U' ');
  return key;
}

/// The shorter spelling, unless a symbolic link makes that another file.
Path tidy(const Path& path) {
  Path normal = path.lexically_normal();
  return normal == path || os::is_same_file(normal, path) ? normal : path;
}

}  // namespace

bool FileFinder::is_windows_absolute(std::string_view name) {
  return name.starts_with('\\') || (name.size() >= 2 && name[1] == ':');
}

void FileFinder::add_tails(std::vector<Candidate>& list, Parts parts,
                           const std::vector<Path>& bases, const std::optional<Place>& guessed) {
  for (; !parts.empty(); parts.erase(parts.begin())) {
    if (kOnWindows && is_windows_absolute(parts[0])) continue;
    for (const Path& base : bases) list.push_back({base, parts, guessed});
  }
}

void FileFinder::add_candidates(Candidates& lists, const std::string& name, const SourceFile& file,
                                const Place& written) const {
  if (name.size() > kLongestName) throw InputError("the file name is too long");
  const Parts parts = parts_of(name);
  if (parts.empty()) return;
  const Path whole = name;
  const Parts below_root = parts_of(whole.relative_path().string());
  if (whole.has_root_directory() && !below_root.empty())
    lists.first_choices.push_back({whole.root_path(), below_root, {}});
  if (name.starts_with('/') || is_windows_absolute(name)) {
    std::vector<Path> bases = include_folders_;
    bases.insert(bases.begin(), project_folder_);
    add_tails(lists.first_choices, parts, bases, written);
  } else {
    lists.first_choices.push_back({file.path.parent_path(), parts, {}});
    add_tails(lists.last_resorts, parts, include_folders_, {});
  }
}

std::vector<FileFinder::Candidate> FileFinder::candidates(std::string_view name,
                                                          const SourceFile& from) const {
  Candidates lists;
  const bool absolute = name.starts_with('/') || is_windows_absolute(name);
  for (const SourceFile* file = &from; file != nullptr; file = file->included_from.file) {
    if (!absolute && !file->search_path.empty()) {
      const std::string with_path = fmt::format("{}/{}", file->search_path, name);
      add_candidates(lists, with_path, *file, file->search_path_place);
    }
    if (file == &from) add_candidates(lists, std::string(name), from, {});
  }
  std::vector<Candidate> all = std::move(lists.first_choices);
  all.insert(all.end(), lists.last_resorts.begin(), lists.last_resorts.end());
  return all;
}

const FileFinder::Listing& FileFinder::listing(const Path& folder) {
  const auto [known, added] = listings_.try_emplace(folder);
  if (added) {
    for (const os::FolderEntry& entry : os::entries_in(folder))
      known->second.emplace(key_of(entry.name), entry);
  }
  return known->second;
}

std::vector<Path> FileFinder::match(const Path& folder, const std::string& pattern, Wanted kind) {
  if (os::exists(folder / pattern)) return {folder / pattern};
  const std::u32string wanted = key_of(pattern);
  const std::u32string prefix = wanted.substr(0, wanted.find('?'));
  const bool skips_folders = kind == Wanted::kFiles && prefix != wanted;
  const auto same = [](char32_t want, char32_t have) { return want == '?' || want == have; };
  const Listing& entries = listing(folder);
  std::vector<Path> paths;
  for (auto at = entries.lower_bound(prefix); at != entries.end(); ++at) {
    const auto& [key, entry] = *at;
    if (!key.starts_with(prefix)) break;
    if (!std::ranges::equal(wanted, key, same)) continue;
    // Windows's attribute does not count here, since a checkout must build alike everywhere.
    const bool hidden = key.starts_with('.') && !wanted.starts_with('.');
    if (hidden || (skips_folders && entry.is_folder)) continue;
    if (const auto twin = std::next(at); twin != entries.end() && twin->first == key) {
      const auto [first, second] = std::minmax(entry.name, twin->second.name);
      throw InputError(fmt::format("both {} and {} match, which Windows would not tell apart",
                                   (folder / first).string(), second),
                       "rename or remove one of them");
    }
    paths.push_back(folder / entry.name);
  }
  return paths;
}

std::optional<Path> FileFinder::folder_of(const Candidate& candidate) {
  Path folder = candidate.base;
  for (std::size_t i = 0; i + 1 < candidate.parts.size(); ++i) {
    const std::vector<Path> found = match(folder, candidate.parts[i], Wanted::kFolder);
    if (found.empty()) return std::nullopt;
    folder = found[0];
  }
  return tidy(folder) == "." ? Path() : tidy(folder);
}

FileFinder::Found FileFinder::find(std::string_view name, const SourceFile& from) {
  for (const Candidate& candidate : candidates(name, from)) {
    const std::optional<Path> folder = folder_of(candidate);
    if (!folder) continue;
    std::vector<Path> paths = match(*folder, candidate.parts.back(), Wanted::kFiles);
    if (!paths.empty()) return {std::move(paths), candidate.guessed};
  }
  return {};
}

Path FileFinder::output_path(std::string_view name, const SourceFile& from) {
  const Parts parts = parts_of(std::string(name));
  if (parts.empty()) throw InputError("the file name is empty");
  if (Path whole = name;
      kOnWindows && whole.has_root_directory() && os::is_folder(whole.parent_path()))
    return whole;
  if (is_windows_absolute(name)) return project_folder_ / parts.back();
  Path path = name.starts_with('/') ? "/" : from.path.parent_path();
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    const std::vector<Path> found = match(path, parts[i], Wanted::kFolder);
    path = found.empty() ? path / parts[i] : found[0];
  }
  return path / parts.back();
}

std::vector<std::string> FileFinder::neighbours(std::string_view name, const SourceFile& from) {
  std::vector<std::string> names;
  for (const Candidate& candidate : candidates(name, from)) {
    if (const std::optional<Path> folder = folder_of(candidate)) {
      for (const auto& [key, neighbour] : listing(*folder)) names.push_back(neighbour.name);
    }
  }
  return names;
}

std::vector<std::string> FileFinder::folders_for(std::string_view name, const SourceFile& from) {
  constexpr int kMostAbsent = 2;
  std::vector<std::string> folders;
  int absent = 0;
  for (const Candidate& candidate : candidates(name, from)) {
    const std::optional<Path> found = folder_of(candidate);
    if (!found && is_windows_absolute(candidate.parts[0])) continue;
    Path folder = found.value_or(candidate.base);
    for (std::size_t i = 0; !found && i + 1 < candidate.parts.size(); ++i)
      folder /= candidate.parts[i];
    std::string text = folder.empty() ? "./" : (folder / "").string();
    if (!found) text += " (no such folder)";
    if (std::ranges::count(folders, text) > 0) continue;
    if (!found) ++absent;
    if (found || absent <= kMostAbsent) folders.push_back(text);
  }
  return folders;
}

}  // namespace edipc
