#include <algorithm>
#include <array>
#include <set>

#include "support/os/disk.h"
#include "support/os/win32.h"
#include "support/shell.h"
#include "support/unicode.h"

namespace edipc::os {
namespace {

std::uint64_t joined(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

std::optional<Path> final_name(const Path& path) {
  const win32::Handle file = win32::open_shared(path, 0);
  if (!file) return std::nullopt;
  std::wstring name(GetFinalPathNameByHandleW(file.get(), nullptr, 0, 0) + 1, 0);
  name.resize(
      GetFinalPathNameByHandleW(file.get(), name.data(), static_cast<DWORD>(name.size()), 0));
  return name.empty() ? std::nullopt : std::optional<Path>(win32::narrow(name));
}

FileFacts facts_of_open(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION info{};
  if (GetFileType(file) != FILE_TYPE_DISK) return {FileKind::kStream};
  if (GetFileInformationByHandle(file, &info) == 0) return {.failure = win32::last_error()};
  return {
      (info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::kFolder : FileKind::kFile,
      joined(info.nFileSizeHigh, info.nFileSizeLow),
      joined(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime),
      FileIdentity(info.dwVolumeSerialNumber, joined(info.nFileIndexHigh, info.nFileIndexLow))};
}

std::vector<WIN32_FIND_DATAW> entries_matching(const std::wstring& pattern) {
  std::vector<WIN32_FIND_DATAW> entries;
  WIN32_FIND_DATAW entry{};
  HANDLE search = FindFirstFileW(pattern.c_str(), &entry);
  if (search == INVALID_HANDLE_VALUE) return entries;
  do {
    const std::wstring_view name = entry.cFileName;
    if (name != L"." && name != L"..") entries.push_back(entry);
  } while (FindNextFileW(search, &entry) != 0);
  FindClose(search);
  return entries;
}

}  // namespace

FileFacts facts_of(const Path& path) {
  // Opening a COM port or a pipe has effects of its own.
  if (win32::system_name(path).starts_with(LR"(\\.\)")) return {FileKind::kStream};
  const win32::Handle file = win32::open_shared(path, 0);
  if (!file) return {.failure = win32::last_error()};
  FileFacts facts = facts_of_open(file.get());
  // Some network drives do not number their files.
  if (facts.identity && facts.identity->second == 0)
    facts.identity->second = std::hash<std::string>()(fold_case(real_path(path).string()));
  return facts;
}

std::optional<FileIdentity> identity_of_standard_output() {
  return facts_of_open(GetStdHandle(STD_OUTPUT_HANDLE)).identity;
}

std::optional<Path> link_target(const Path& path) {
  const std::vector<WIN32_FIND_DATAW> found = entries_matching(win32::system_name(path));
  // A file that OneDrive keeps is a reparse point too.
  const bool is_link = found.size() == 1 &&
                       (found[0].dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
                       found[0].dwReserved0 == IO_REPARSE_TAG_SYMLINK;
  return is_link ? final_name(path) : std::nullopt;
}

Path full_path(const Path& path) {
  std::string whole = Path(win32::narrow(win32::system_name(path.empty() ? "." : path))).string();
  // Editors write the drive in either case.
  if (whole.size() > 1 && whole[1] == ':') whole[0] = static_cast<char>(std::toupper(whole[0]));
  return whole;
}

Path real_path(const Path& path) {
  Path whole = full_path(path);
  if (const std::optional<Path> name = final_name(whole)) return full_path(*name);
  return whole.has_filename() ? real_path(whole.parent_path()) / whole.filename() : whole;
}

std::vector<FolderEntry> entries_in(const Path& folder) {
  std::vector<FolderEntry> entries;
  for (const WIN32_FIND_DATAW& entry : entries_matching(win32::system_name(folder / "*"))) {
    entries.push_back({.name = win32::narrow(entry.cFileName),
                       .is_folder = (entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0,
                       .is_hidden = (entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) != 0});
  }
  return entries;
}

std::vector<Path> expand_wildcards(const Path& argument) {
  const std::string pattern = argument.filename().string();
  if (pattern.find_first_of("*?") == std::string::npos) return {argument};
  // Windows's own matching also looks at the 8.3 names, where `*.png` finds `logo.png_old`.
  std::vector<Path> files;
  for (const FolderEntry& entry : entries_in(argument.parent_path())) {
    if (!entry.is_folder && !entry.is_hidden && matches_wildcards(pattern, entry.name))
      files.push_back(argument.parent_path() / entry.name);
  }
  std::ranges::sort(files);
  return files.empty() ? std::vector{argument} : files;
}

std::vector<Path> installed_font_files() {
  std::array<wchar_t, MAX_PATH> windows{};
  GetWindowsDirectoryW(windows.data(), windows.size());
  const Path folder = Path(win32::narrow(windows.data())) / "Fonts";
  std::map<std::string, Path> by_folded_name;
  const auto add = [&](const Path& file) {
    by_folded_name.emplace(fold_case(file.string()), file);
  };
  for (const std::string& name : names_in(folder)) add(folder / name);
  // A font that one user has installed lies elsewhere, and is listed with its whole path.
  for (HKEY owner : {HKEY_LOCAL_MACHINE, HKEY_CURRENT_USER}) {
    for (const auto& [title, file] :
         win32::registry_values(owner, LR"(Software\Microsoft\Windows NT\CurrentVersion\Fonts)"))
      add(folder / file);
  }
  std::vector<Path> files;
  files.reserve(by_folded_name.size());
  for (const auto& [key, file] : by_folded_name) files.push_back(file);
  return files;
}

}  // namespace edipc::os
