// Scratch folders and child processes.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/files.h"

namespace edipc::test {

using Words = std::vector<std::string>;

/// A folder that goes with the object.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  ~TempDir();

  [[nodiscard]] const Path& path() const { return path_; }
  Path operator/(const Path& name) const { return path_ / name; }
  /// Gives the file's full path.
  Path write(const Path& name, std::string_view content) const;
  Path write(const Path& name, ByteView content) const { return write(name, as_text(content)); }
  [[nodiscard]] std::string read(const Path& name) const;
  [[nodiscard]] bool has(const Path& name) const { return std::filesystem::exists(path_ / name); }

 private:
  Path path_;
};

struct Outcome {
  /// 128 plus the signal's number if one ended it.
  int status = 0;
  std::string out{};
  std::string err{};
  std::size_t peak_kilobytes = 0;
};

/// A program that runs beside the test, with no standard input, and is ended with the object.
class Process {
 public:
  explicit Process(const Words& command, const Path& folder = ".");
  Process(const Process&) = delete;
  ~Process();

  /// Waits until standard output has a whole line, and gives its last word.
  std::string last_word_of_first_line();
  void signal(int number) const;
  Outcome wait();

 private:
  TempDir logs_;
  pid_t id_ = 0;
};

/// The built program, the source tree, and the reference material, which may be absent.
Path program_path();
Path source_root();
Path shared_root();

Outcome run(const Words& command, const Path& folder = ".");
Words edipc_command(Words arguments);
inline Outcome edipc(const Words& arguments, const Path& folder = ".") {
  return run(edipc_command(arguments), folder);
}

}  // namespace edipc::test
