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

/// The same for reading, where a denied access is no lock and does not pass. A program that saves a
/// large file, or a sync client, may well take a few seconds.
template <typename Call>
void wait_for_lock(const Call& call) {
  constexpr ULONGLONG kPatienceMilliseconds = 3000;
  constexpr DWORD kPauseMilliseconds = 20;
  const ULONGLONG deadline = GetTickCount64() + kPatienceMilliseconds;
  while (!call()) {
    const DWORD cause = GetLastError();
    const bool locked = cause == ERROR_SHARING_VIOLATION || cause == ERROR_LOCK_VIOLATION;
    require(locked && GetTickCount64() < deadline);
    Sleep(kPauseMilliseconds);
  }
}

}  // namespace

OpenFile::OpenFile(const Path& path) {
  win32::Handle file = win32::own(nullptr);
  wait_for_lock([&] {
    file = win32::open_shared(path, GENERIC_READ);
    return file != nullptr;
  });
  handle_ = std::move(file);
}

std::size_t OpenFile::read(std::uint64_t offset, std::span<std::uint8_t> room) const {
  LARGE_INTEGER start{};
  start.QuadPart = static_cast<LONGLONG>(offset);
  require(SetFilePointerEx(handle_.get(), start, nullptr, FILE_BEGIN) != 0);
  std::size_t length = 0;
  for (DWORD count = 1; length < room.size() && count > 0; length += count) {
    const auto wanted = static_cast<DWORD>(std::min(room.size() - length, kLargestTransfer));
    wait_for_lock(
        [&] { return ReadFile(handle_.get(), &room[length], wanted, &count, nullptr) != 0; });
  }
  return length;
}

void write_bytes(const Path& path, Opening opening, ByteView content) {
  const bool appends = opening == Opening::kAppend;
  win32::Handle file = win32::own(nullptr);
  if (appends) {
    // FILE_APPEND_DATA would do for writing, but FlushFileBuffers is documented to need this.
    insist([&] {
      file = win32::open_shared(path, GENERIC_WRITE, OPEN_ALWAYS);
      return file != nullptr;
    });
  } else {
    const DWORD creation = opening == Opening::kNew ? CREATE_NEW : OPEN_EXISTING;
    file = win32::open_shared(path, GENERIC_WRITE, creation);
    require(file != nullptr);
  }
  const bool appends_to_disk = appends && GetFileType(file.get()) == FILE_TYPE_DISK;
  for (DWORD count = 0; !content.empty(); content = content.subspan(count)) {
    // This offset stands for the file's end, wherever other writers have moved it.
    OVERLAPPED end{};
    end.Offset = MAXDWORD;
    end.OffsetHigh = MAXDWORD;
    const auto size = static_cast<DWORD>(std::min(content.size(), kLargestTransfer));
    require(WriteFile(file.get(), content.data(), size, &count, appends_to_disk ? &end : nullptr) !=
            0);
  }
  if (appends_to_disk) require(FlushFileBuffers(file.get()) != 0);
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
