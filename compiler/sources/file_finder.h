// Finds files by their Windows names.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/sources/source_file.h"
#include "support/os/disk.h"

namespace edipc {

/// Finds files by their Windows names: backslashes, any letter case, `?`, and absolute names from
/// another computer.
class FileFinder {
 public:
  FileFinder(Path project_folder, std::vector<Path> include_folders)
      : project_folder_(std::move(project_folder)), include_folders_(std::move(include_folders)) {}

  struct Found {
    /// In name order; empty if there is no such file.
    std::vector<Path> paths{};
    /// If the tail of an absolute name matched: where that name was written. Its `line` is 0
    /// for the name at hand.
    std::optional<Place> guessed{};
  };

  /// Throws InputError if files that differ only in letter case match.
  Found find(std::string_view name, const SourceFile& from);

  /// Where to write a file of this name: folders that exist are matched in any case.
  Path output_path(std::string_view name, const SourceFile& from);

  /// The names in the folders where `name` was looked for, for suggestions.
  std::vector<std::string> neighbours(std::string_view name, const SourceFile& from);

  /// The folders where `name` was looked for, in that order; the first few of those that do not
  /// exist too.
  std::vector<std::string> folders_for(std::string_view name, const SourceFile& from);

  static bool is_windows_absolute(std::string_view name);

 private:
  using Parts = std::vector<std::string>;
  /// The entries of a folder, by their case-folded names.
  using Listing = std::multimap<std::u32string, os::FolderEntry>;
  enum class Wanted { kFolder, kFiles };
  /// A place where a name may lie: `parts` below `base`.
  struct Candidate {
    Path base;
    Parts parts;
    std::optional<Place> guessed;
  };

  struct Candidates {
    std::vector<Candidate> first_choices;
    /// Those in the `-I` folders, for a relative name.
    std::vector<Candidate> last_resorts;
  };

  /// The whole of `parts`, and then less and less of its end, below each base.
  static void add_tails(std::vector<Candidate>& list, Parts parts, const std::vector<Path>& bases,
                        const std::optional<Place>& guessed);
  void add_candidates(Candidates& lists, const std::string& name, const SourceFile& file,
                      const Place& written) const;
  [[nodiscard]] std::vector<Candidate> candidates(std::string_view name,
                                                  const SourceFile& from) const;
  std::optional<Path> folder_of(const Candidate& candidate);
  /// A `?` stands for no leading dot, and where files are wanted, for no folder.
  std::vector<Path> match(const Path& folder, const std::string& pattern, Wanted kind);
  const Listing& listing(const Path& folder);

  Path project_folder_;
  std::vector<Path> include_folders_;
  std::map<Path, Listing> listings_;
};

}  // namespace edipc
