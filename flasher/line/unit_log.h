// The file of a line's records, and the serial numbers that it has given.
#pragma once

#include <mutex>
#include <optional>

#include "support/files.h"

namespace edipc {

/// Any thread may use it. Everything throws InputError.
class UnitLog {
 public:
  /// Makes the file, so that no display is flashed where it cannot be. Without a path, nothing is
  /// kept, and serial numbers just count.
  UnitLog(std::optional<Path> path, std::optional<int> first_serial);

  void add(std::string_view record);
  /// The number is on the disk before it is given, in a file beside the log whose name adds
  /// ".serial", because a crash would leave its unit without a record.
  int take_serial();

 private:
  std::mutex mutex_;
  std::optional<Path> path_;
  std::optional<Path> claims_;
  std::int64_t next_serial_ = 0;
};

/// The highest number after `"serial":` in a log, even in a line that a crash has cut off.
std::optional<int> highest_serial(std::string_view log);

}  // namespace edipc
