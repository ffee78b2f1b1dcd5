// The files that an editor has open, and their projects.
#pragma once

#include <map>

#include "compiler/definitions/asset_cache.h"
#include "editors/lsp/editor_line.h"
#include "project/project.h"

namespace edipc::lsp {

/// The files that an editor has open, and the builds of the projects that they belong to.
/// All paths are canonical.
class Workspace {
 public:
  explicit Workspace(BuildOptions flags);

  /// Projects are looked for anywhere under this.
  void add_root(const Path& folder) { roots_.push_back(folder); }
  /// Without `text`, the file is closed.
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
  /// The one name that all links to a file share.
  const Path& canonical(const Path& path);

 private:
  Project build(const Path& source);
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
