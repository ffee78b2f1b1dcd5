// The files that an editor has open, and their projects.
#pragma once

#include <map>

#include "compiler/definitions/asset_cache.h"
#include "project/project.h"

namespace edipc::lsp {

/// The files that an editor has open, and the builds of the projects that they belong to.
/// All paths are absolute.
class Workspace {
 public:
  explicit Workspace(BuildOptions flags);

  /// Without `text`, the file is closed.
  void set_text(const Path& file, std::optional<std::string> text);
  /// Builds every project that has an open file.
  void rebuild();

  /// Null if no project reads the file.
  [[nodiscard]] const Compilation* compilation_of(const Path& file) const;
  [[nodiscard]] const std::map<Path, Compilation>& projects() const { return projects_; }
  /// Counted from 1; empty if there is none.
  const std::u32string& line_of(const Path& file, int number);

 private:
  Compilation build(const Path& source);
  void find_project_of(const Path& include);

  BuildOptions flags_;
  std::map<Path, AssetCache> caches_;
  std::map<Path, Compilation> projects_;
  std::map<Path, std::vector<std::u32string>> lines_;
};

Path normal_path(const Path& path);

}  // namespace edipc::lsp
