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

std::vector<FileFinder::Candidate> FileFinder::candidates(std::string_view name,
                                                          const SourceFile& from) const {
  std::vector<Candidate> list;
  std::vector<Candidate> last_resorts;
  const auto add_tails = [](std::vector<Candidate>& to, Parts parts, const std::vector<Path>& bases,
                            const std::optional<Place>& guessed) {
    for (; !parts.empty(); parts.erase(parts.begin())) {
      if (kOnWindows && is_windows_absolute(parts[0])) continue;
      for (const Path& base : bases) to.push_back({base, parts, guessed});
    }
  };
  const auto add = [&](const std::string& full, const SourceFile& file, const Place& written) {
    if (full.size() > kLongestName) throw InputError("the file name is too long");
    const Parts parts = parts_of(full);
    if (parts.empty()) return;
    const Path whole = full;
    if (const Parts below = parts_of(whole.relative_path().string());
        whole.has_root_directory() && !below.empty())
      list.push_back({whole.root_path(), below, {}});
    if (full.starts_with('/') || is_windows_absolute(full)) {
      std::vector<Path> bases = include_folders_;
      bases.insert(bases.begin(), project_folder_);
      return add_tails(list, parts, bases, written);
    }
    list.push_back({file.path.parent_path(), parts, {}});
    add_tails(last_resorts, parts, include_folders_, {});
  };
  const bool absolute = name.starts_with('/') || is_windows_absolute(name);
  for (const SourceFile* file = &from; file != nullptr; file = file->included_from.file) {
    if (!absolute && !file->search_path.empty()) {
      add(fmt::format("{}/{}", file->search_path, name), *file, file->search_path_place);
    }
    if (file == &from) add(std::string(name), from, {});
  }
  list.insert(list.end(), last_resorts.begin(), last_resorts.end());
  return list;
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
    const std::string text =
        (folder.empty() ? "./" : (folder / "").string()) + (found ? "" : " (no such folder)");
    if (std::ranges::count(folders, text) == 0 && (found || ++absent <= kMostAbsent))
      folders.push_back(text);
  }
  return folders;
}

}  // namespace edipc
