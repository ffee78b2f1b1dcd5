// The file operations that the standard library lacks.
#pragma once

#include <memory>
#include <optional>

#include "support/files.h"

// Failures throw std::system_error, and the caller names the file.
namespace edipc::os {

/// The same for all names of one file.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;
std::optional<FileIdentity> identity_of(const Path& path);

/// At most `size` bytes from the start.
Bytes read_bytes(const Path& path, std::size_t size);

enum class Opening {
  /// Fails if the file exists.
  kNew,
  /// Others may add to it at the same time. What is written is on the disk when the call returns.
  kAppend,
  /// A pipe or a device.
  kStream,
};
void write_bytes(const Path& path, Opening opening, ByteView content);

/// Nothing if standard output is closed.
std::optional<FileIdentity> identity_of_standard_output();

/// Makes the file if need be, and keeps other lockers waiting for as long as the result lives.
std::shared_ptr<void> lock_file(const Path& path);

int process_id();

}  // namespace edipc::os
