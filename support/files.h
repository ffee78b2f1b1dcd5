// Reads files, and writes them whole or not at all.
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

/// A file's bytes, of which only those that are looked at get read.
struct MappedFile {
  std::shared_ptr<const void> mapping;
  ByteView bytes;
};
/// Refuses what read_file does.
MappedFile map_file(const Path& path);

/// Whether it is `-`, a pipe or a device: something to write into, and not a file to replace.
bool is_stream(const Path& path);

/// Whether an output has gone to standard output, which nothing else may then be written to.
bool standard_output_is_taken();

/// Output files that appear whole and together, or not at all, even on a full disk or Ctrl-C.
class OutputFiles {
 public:
  void add(Path path, Bytes content) { files_.emplace_back(std::move(path), std::move(content)); }

  /// Makes commit() refuse to replace `input`, under whatever name.
  void protect(Path input) { inputs_.push_back(std::move(input)); }

  /// Writes every file, making folders as needed. Throws an InputError that names the file.
  void commit() const;

 private:
  void check_targets() const;

  std::vector<std::pair<Path, Bytes>> files_;
  std::vector<Path> inputs_;
};

/// For a log that several programs add to at once. Throws an InputError that names the file.
void append_to_file(const Path& path, ByteView content);

/// OutputFiles for one file.
void write_file(const Path& path, ByteView content);

}  // namespace edipc
