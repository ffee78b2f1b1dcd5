// The URIs by which an editor knows files.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/files.h"

namespace edipc::lsp {

/// A mapped drive, a link or a share gives one file several names, and an editor takes each for a
/// file of its own. The server works with *real* paths, and answers in the editor's names.
class EditorNames {
 public:
  void add_root(const std::string& uri);
  void remove_root(const std::string& uri) { roots_.erase(uri); }
  void open(const std::string& uri);
  void close(const std::string& uri) { open_.erase(uri); }

  /// The folders of the workspace, as the editor spells them.
  [[nodiscard]] std::vector<Path> roots() const;
  /// Empty if the file is not open.
  [[nodiscard]] std::vector<std::string> open_uris(const Path& real) const;
  /// Those under which it is open. Else the one within a folder of the workspace, or else that of
  /// `found_as`, which is how a build came to it.
  [[nodiscard]] std::vector<std::string> uris_of(const Path& real, const Path& found_as) const;

 private:
  /// Both give the real path for a URI.
  std::map<std::string, Path> roots_;
  std::map<std::string, Path> open_;
};

}  // namespace edipc::lsp
