// Keeps a command from writing over its own inputs and outputs.
//
// Every read and write in support/files.h reports to the *ledger* of the running command. An
// *input* is a file that the command has read, and an *output* one that it has written. A write is
// refused if it would replace an input, another output, a file that two different options name, or
// a source that an option names. Files are compared by what they are and not by their names, so
// links and letter case change nothing. A command need do nothing for this; it only says so where
// it means to replace a file.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "support/files.h"

namespace edipc {

struct PlannedWrite {
  Path name;
  Writing writing;
};

/// Safe to use from several threads.
class FileLedger {
 public:
  /// While a Current lives, the whole process reports to its ledger.
  class Current {
   public:
    explicit Current(FileLedger& ledger);
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current();

   private:
    FileLedger* outer_;
  };
  /// Null outside a command.
  static FileLedger* current();

  void note_input(const Path& file);
  /// The command line names `file` as the value of `option`.
  void note_argument(const std::string& option, const Path& file);

  /// Notes all of them as outputs, or throws an InputError that names the first which may not be
  /// written.
  void claim(const std::vector<PlannedWrite>& writes);

 private:
  std::mutex mutex_;
  std::set<Path> inputs_;
  std::vector<std::pair<std::string, Path>> arguments_;
  /// By their places: see the source.
  std::map<std::string, Writing> outputs_;
};

}  // namespace edipc
