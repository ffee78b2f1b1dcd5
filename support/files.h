// Reads files, and writes them whole or not at all. No write replaces a file that the running
// command has read or written: see file_ledger.h.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "support/bytes.h"
#include "support/os/path.h"

namespace edipc {

/// Reads a whole regular file. Devices, pipes and files past the size limit are refused.
/// Throws an InputError that names the file.
Bytes read_file(const Path& path);

/// As read_file, but the file does not become an input. For a look at what an output is about to
/// replace, or at a log.
Bytes peek_file(const Path& path);

/// A file's bytes, in one copy for all who hold it at the same time.
struct MappedFile {
  std::shared_ptr<const void> mapping;
  ByteView bytes;
};
/// For large files such as fonts. Refuses what read_file does. The bytes stay as they are whatever
/// then happens to the file.
MappedFile map_file(const Path& path);

/// Whether it is `-`, a pipe or a device: something to write into, and not a file to replace.
bool is_stream(const Path& path);

/// Whether an output has gone to standard output, which nothing else may then be written to.
bool standard_output_is_taken();

/// What a write may replace, of the files that the running command uses.
enum class Writing {
  /// None of them.
  kOnce,
  /// What was written in this way before, such as an earlier dump.
  kRepeatedly,
  /// That, and an input too. Only for a file that was just read and understood as the earlier
  /// version of this very output, such as a layout file or a `--base`.
  kAsUpdate,
  /// That of append_to_file.
  kAppending,
};

/// Output files that appear whole and together, or not at all, even on a full disk or Ctrl-C.
class OutputFiles {
 public:
  void add(Path path, Bytes content, Writing writing = Writing::kOnce) {
    files_.push_back({std::move(path), std::move(content), writing});
  }

  /// For an input that may not have been read: makes commit() refuse to replace it.
  void protect(Path input) { inputs_.push_back(std::move(input)); }

  /// Writes every file, making folders as needed. Throws an InputError that names the file.
  void commit() const;

 private:
  struct File {
    Path path;
    Bytes content;
    Writing writing;
  };

  std::vector<File> files_;
  std::vector<Path> inputs_;
};

/// For a log that several programs add to at once. Throws an InputError that names the file.
void append_to_file(const Path& path, ByteView content);

/// OutputFiles for one file.
void write_file(const Path& path, ByteView content, Writing writing = Writing::kOnce);

}  // namespace edipc
