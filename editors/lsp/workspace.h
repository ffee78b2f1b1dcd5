// The files that an editor has open, and their projects.
#pragma once

#include <map>
#include <set>

#include "compiler/definitions/asset_cache.h"
#include "editors/lsp/editor_line.h"
#include "project/project.h"

namespace edipc::lsp {

/// False for no place at all, and for one on the command line or in a built-in include.
inline bool is_in_a_file(const SourceLocation& location) {
  return !location.file.empty() && !location.file.starts_with('<');
}

/// The files that an editor has open, and the builds of the projects that they belong to.
/// All paths are real ones, unless a function says otherwise.
class Workspace {
 public:
  explicit Workspace(BuildOptions flags);

  /// Projects are looked for anywhere under these.
  void set_roots(std::vector<Path> folders) { roots_ = std::move(folders); }
  /// `file` is spelt as in the editor. Without `text`, it is closed.
  void set_text(const Path& file, std::optional<std::string> text);
  /// Files on the disk have changed, so an include may have found or lost its project.
  void forget_searches() { found_for_.clear(); }
  /// Builds every project that has an open file.
  void rebuild();

  /// Null if no project reads the file.
  [[nodiscard]] const Project* project_of(const Path& file);
  [[nodiscard]] const std::map<Path, Project>& projects() const { return projects_; }
  [[nodiscard]] const std::map<Path, std::string>& open_files() const { return open_; }
  [[nodiscard]] bool reads(const Project& project, const Path& file);
  const std::vector<EditorLine>& lines_of(const Path& file);
  /// Counted from 1; empty if there is none.
  const EditorLine& line_of(const Path& file, int number);
  /// The real path: the one name that all links and drives to a file share.
  const Path& canonical(const Path& path);

 private:
  Project build(const Path& source);
  [[nodiscard]] std::string text_of(const Path& file) const;
  void find_project_of(const Path& include);

  BuildOptions flags_;
  std::vector<Path> roots_;
  std::map<Path, std::string> open_;
  std::map<Path, AssetCache> caches_;
  std::map<Path, Project> projects_;
  /// Each include's project, or an empty path if the search found none.
  std::map<Path, Path> found_for_;
  /// How the editor names a project, since its file names count from there.
  std::map<Path, Path> spelt_;
  std::map<Path, std::vector<EditorLine>> lines_;
  std::map<Path, Path> canonical_;
};

}  // namespace edipc::lsp
