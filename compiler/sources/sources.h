// Loads and finds the files that a build reads.
#pragma once

#include <deque>
#include <set>

#include "compiler/compile.h"
#include "compiler/reporter.h"
#include "compiler/sources/file_finder.h"

namespace edipc {

/// Some lines of a file, counted from 1. Both ends belong to it.
struct Lines {
  SourceFile* file = nullptr;
  int first = 1;
  int last = 0;
};

/// Owns the files of one build, and knows which line is being read.
class Sources {
 public:
  Sources(const CompileOptions& options, Reporter& report, Index& index);

  /// Adds text to the build's sources. Stops the build at the limits on includes.
  SourceFile& add(Path name, std::string text, const Place& from);
  /// The same for a file in any encoding. Throws InputError.
  SourceFile& load(const Path& path, const Place& from);
  /// The same for a file's bytes that come from elsewhere.
  SourceFile& add_encoded(const Path& path, ByteView content, const Place& from);
  /// Calls `visit` for each line, which is the line at hand meanwhile. Calls may nest.
  void for_each_line(SourceFile& file, const std::function<void(std::string_view)>& visit);
  /// The same for the body of a template or a loop.
  void for_each_line(const Lines& lines, const Expansion* expansion,
                     const std::function<void(std::string_view)>& visit);
  /// The lines that the innermost `for_each_line` has yet to visit.
  [[nodiscard]] Lines lines_ahead() const { return {file_, line_ + 1, last_line_}; }
  /// Leaves out the lines ahead, up to and with this one.
  void skip_through(int line) { skipped_through_ = line; }

  /// A part of the line at hand.
  [[nodiscard]] Place at(Span span) const { return {file_, line_, span, expansion_}; }
  [[nodiscard]] const SourceFile& current() const { return *file_; }
  [[nodiscard]] const std::deque<SourceFile>& files() const { return files_; }
  [[nodiscard]] const SourceFile& newest() const { return files_.back(); }

  /// Carries out `Path` for the file at hand.
  void set_search_path(const Expression& name);
  /// The files that a `<name>` stands for, which become inputs; empty if there are none.
  std::vector<Path> look_for(const Expression& name);
  /// The same, but at least one and at most `most`. Both throw SourceError.
  std::vector<Path> find(const Expression& name, std::size_t most);
  /// The file that has this name, or else where to write one.
  Path found_or_new(std::string_view name);
  Path output_path(std::string_view name) { return finder_.output_path(name, *file_); }

  void add_input(const Path& path);
  /// Every file that was read, each once.
  [[nodiscard]] const std::vector<Path>& inputs() const { return inputs_; }

  /// Where a new file could match a name with `?`.
  [[nodiscard]] const std::set<Path>& listed_folders() const { return listed_folders_; }

 private:
  const CompileOptions& options_;
  Reporter& report_;
  Index& index_;
  FileFinder finder_;
  std::deque<SourceFile> files_;
  SourceFile* file_ = nullptr;
  int line_ = 0;
  int last_line_ = 0;
  int skipped_through_ = 0;
  const Expansion* expansion_ = nullptr;
  std::vector<Path> inputs_;
  std::set<Path> known_inputs_;
  std::set<Path> listed_folders_;
  std::size_t includes_ = 0;
  std::size_t total_lines_ = 0;
  std::size_t total_bytes_ = 0;
};

}  // namespace edipc
