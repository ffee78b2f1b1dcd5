// The file of a line's records.
#pragma once

#include <mutex>
#include <optional>
#include <set>

#include "flasher/line/record.h"

namespace edipc {

/// Lines of JSON, or CSV if the name ends in ".csv". Any thread may use it, and several programs
/// may share the file. Everything throws InputError.
class UnitLog {
 public:
  /// Makes the file, so that no display is flashed where it cannot be, and refuses one that holds
  /// something else. Without a path, nothing is kept.
  UnitLog(std::optional<Path> path, const RunFacts& run);

  /// Takes the line of JSON.
  void add(std::string_view record);

 private:
  void add_to_file(const Path& path, std::string_view record);

  std::mutex mutex_;
  std::optional<Path> path_;
  /// For a new CSV file.
  std::vector<std::string> columns_;
  bool stream_has_heading_ = false;
};

struct SerialsInLog {
  /// Of those that were counted.
  std::optional<int> highest{};
  std::set<std::string> all{};
};

/// From a log of either form, even from a line that a crash has cut off.
SerialsInLog serials_in(ByteView log);

}  // namespace edipc
