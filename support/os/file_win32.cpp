#include <algorithm>

#include "support/os/file.h"
#include "support/os/win32.h"

namespace edipc::os {
namespace {

using win32::require;

constexpr std::size_t kLargestTransfer = 1 << 30;

/// Virus scanners, indexers and editors hold a file for a moment after it was written.
template <typename Call>
void insist(const Call& call) {
  constexpr int kTries = 20;
  constexpr DWORD kPauseMilliseconds = 50;
  for (int tried = 1; !call(); ++tried) {
    const DWORD cause = GetLastError();
    require(tried < kTries && (cause == ERROR_SHARING_VIOLATION || cause == ERROR_ACCESS_DENIED));
    Sleep(kPauseMilliseconds);
  }
}

}  // namespace

Bytes read_bytes(const Path& path, std::size_t size, std::uint64_t offset) {
  const win32::Handle file = win32::open_shared(path, GENERIC_READ);
  require(file != nullptr);
  LARGE_INTEGER start{};
  start.QuadPart = static_cast<LONGLONG>(offset);
  require(SetFilePointerEx(file.get(), start, nullptr, FILE_BEGIN) != 0);
  Bytes content(size);
  std::size_t length = 0;
  for (DWORD count = 1; length < size && count > 0; length += count) {
    require(ReadFile(file.get(), content.data() + length,
                     static_cast<DWORD>(std::min(size - length, kLargestTransfer)), &count,
                     nullptr) != 0);
  }
  content.resize(length);
  return content;
}

MappedFile map_bytes(const Path& path, std::size_t size) {
  const win32::Handle file = win32::open_shared(path, GENERIC_READ);
  require(file != nullptr);
  const win32::Handle mapping =
      win32::own(CreateFileMappingW(file.get(), nullptr, PAGE_READONLY, 0, 0, nullptr));
  require(mapping != nullptr);
  const void* start = MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, size);
  require(start != nullptr);
  return {{start, UnmapViewOfFile}, {static_cast<const std::uint8_t*>(start), size}};
}

void write_bytes(const Path& path, Opening opening, ByteView content) {
  const bool appends = opening == Opening::kAppend;
  win32::Handle file = win32::own(nullptr);
  const auto open = [&] {
    file = win32::open_shared(path, appends ? FILE_APPEND_DATA : GENERIC_WRITE,
                              opening == Opening::kNew ? CREATE_NEW
                              : appends                ? OPEN_ALWAYS
                                                       : OPEN_EXISTING);
    return file != nullptr;
  };
  appends ? insist(open) : require(open());
  for (DWORD count = 0; !content.empty(); content = content.subspan(count)) {
    require(WriteFile(file.get(), content.data(),
                      static_cast<DWORD>(std::min(content.size(), kLargestTransfer)), &count,
                      nullptr) != 0);
  }
  if (appends && GetFileType(file.get()) == FILE_TYPE_DISK)
    require(FlushFileBuffers(file.get()) != 0);
}

void prepare_to_replace(const Path& old, const Path& /*fresh*/) {
  // Permissions come from the folder. A file that is open or read-only must show before any other
  // output is replaced.
  insist([&] {
    return win32::own(CreateFileW(win32::system_name(old).c_str(), DELETE | FILE_WRITE_DATA, 0,
                                  nullptr, OPEN_EXISTING, 0, nullptr)) != nullptr;
  });
}

void move_file(const Path& from, const Path& to) {
  insist([source = win32::system_name(from), target = win32::system_name(to)] {
    return MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) != 0;
  });
}

void make_folders(const Path& folder) {
  if (os::exists(folder)) return;
  if (folder.has_parent_path() && folder.parent_path() != folder)
    make_folders(folder.parent_path());
  CreateDirectoryW(win32::system_name(folder).c_str(), nullptr);
}

void remove_file(const Path& path) { DeleteFileW(win32::system_name(path).c_str()); }

std::shared_ptr<void> lock_file(const Path& path) {
  win32::Handle file = win32::open_shared(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS);
  // Windows keeps everyone from locked bytes, so the lock lies far behind the file's end.
  OVERLAPPED place{};
  place.OffsetHigh = MAXLONG;
  require(file && LockFileEx(file.get(), LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &place) != 0);
  return {file.release(), [place](HANDLE locked) mutable {
            UnlockFileEx(locked, 0, 1, 0, &place);
            CloseHandle(locked);
          }};
}

int process_id() { return static_cast<int>(GetCurrentProcessId()); }

}  // namespace edipc::os
