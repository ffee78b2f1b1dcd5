// Reading and changing files.
#pragma once

#include <memory>

#include "support/files.h"
#include "support/os/disk.h"

// Failures throw std::system_error, and the caller names the file.
namespace edipc::os {

/// A file that is open for reading. Where Windows has it locked, each call tries for a while.
class OpenFile {
 public:
  explicit OpenFile(const Path& path);

  /// Fills `room` from `offset` on, and gives the count: less only at the file's end.
  [[nodiscard]] std::size_t read(std::uint64_t offset, std::span<std::uint8_t> room) const;

 private:
  std::shared_ptr<void> handle_;
};

/// At most `size` bytes from `offset` on.
inline Bytes read_bytes(const Path& path, std::size_t size, std::uint64_t offset = 0) {
  Bytes content(size);
  content.resize(OpenFile(path).read(offset, content));
  return content;
}

enum class Opening {
  /// Fails if the file exists.
  kNew,
  /// Others may add to it at the same time. What is written is on the disk when the call returns.
  kAppend,
  /// A pipe or a device.
  kStream,
};
void write_bytes(const Path& path, Opening opening, ByteView content);

/// Gives `fresh` the permissions of `old`, and fails if `old` could not be replaced by it.
void prepare_to_replace(const Path& old, const Path& fresh);
/// In one step, whether `to` exists or not.
void move_file(const Path& from, const Path& to);

/// These two do what they can, and do not throw.
void make_folders(const Path& folder);
void remove_file(const Path& path);

/// Makes the file if need be, and keeps other lockers waiting for as long as the result lives.
std::shared_ptr<void> lock_file(const Path& path);

int process_id();

}  // namespace edipc::os
