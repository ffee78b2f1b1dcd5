// Definitions, references and what a rename changes.
#pragma once

#include "editors/lsp/workspace.h"

namespace edipc::lsp {

struct Cursor {
  Path file;
  /// Both from 1, as in a SourceLocation.
  int line;
  int column;
  std::string text;
  std::size_t offset;
  /// An empty one if no project reads the file.
  const Project& project;

  [[nodiscard]] std::string_view before() const { return std::string_view(text).substr(0, offset); }
  [[nodiscard]] const Index& index() const { return project.compilation.index; }
};

class Navigator {
 public:
  Navigator(Workspace& workspace, const Cursor& cursor) : workspace_(workspace), cursor_(cursor) {}

  /// The narrowest at the cursor; null if there is none.
  [[nodiscard]] const Reference* reference() const;
  /// The macro or asset that the cursor's parameter names, or that its line defines.
  [[nodiscard]] std::optional<ObjectId> object() const;
  [[nodiscard]] std::optional<SourceLocation> definition() const;
  [[nodiscard]] std::vector<SourceLocation> references(bool with_definitions) const;
  /// The constant's name at the cursor, without exclamation marks.
  [[nodiscard]] std::optional<SourceLocation> name() const;
  /// Every place to write the new name, in lines that an If skips too. Throws InputError.
  [[nodiscard]] std::vector<SourceLocation> places_to_rename(const std::string& new_name) const;

 private:
  struct Mention {
    SourceLocation location;
    /// As in the scope: in lower case, and a string's with its marks.
    std::string key;
    bool assigned;
  };

  [[nodiscard]] bool is_at(const SourceLocation& location) const;
  [[nodiscard]] const ObjectUse* use() const;
  [[nodiscard]] const Symbol* symbol_for(ObjectKind kind, int number) const;
  [[nodiscard]] std::vector<Mention> mentions_in(const Path& file, int line, bool is_source) const;
  [[nodiscard]] std::optional<Mention> mention() const;
  [[nodiscard]] std::vector<Mention> all_mentions(const std::string& key) const;

  Workspace& workspace_;
  const Cursor& cursor_;
};

}  // namespace edipc::lsp
