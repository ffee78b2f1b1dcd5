// What stands at the cursor, and where it is defined and used. All of it comes from the compiler's
// Index: the server reads no name out of a source by itself.
#pragma once

#include "editors/lsp/workspace.h"

namespace edipc::lsp {

struct Cursor {
  /// A real path.
  Path file;
  /// Both from 1, as in a SourceLocation.
  int line;
  int column;
  /// The line, and the cursor's place among its bytes.
  std::string text;
  std::size_t offset;
  /// An empty one if no project reads the file.
  const Project& project;

  [[nodiscard]] std::string_view before() const { return std::string_view(text).substr(0, offset); }
  [[nodiscard]] const Index& index() const { return project.compilation.index; }
};

enum class Listing { kUses, kUsesAndDefinitions };

class Navigator {
 public:
  Navigator(Workspace& workspace, const Cursor& cursor) : workspace_(workspace), cursor_(cursor) {}

  /// The narrowest at the cursor; null if there is none.
  [[nodiscard]] const Reference* reference() const;
  /// The name at the cursor, even in a line that an If skips; null if there is none.
  [[nodiscard]] const Mention* mention() const;
  /// The macro or asset that the cursor's parameter names, or that its line defines.
  [[nodiscard]] std::optional<ObjectId> object() const;
  [[nodiscard]] std::optional<SourceLocation> definition() const;
  [[nodiscard]] std::vector<SourceLocation> references(Listing listing) const;
  /// The parameters, counters and other names of the Template or For at the cursor, as written.
  [[nodiscard]] std::set<std::string> own_names() const;

 private:
  [[nodiscard]] bool is_at(const SourceLocation& location) const;
  [[nodiscard]] const ObjectUse* use() const;
  [[nodiscard]] const Symbol* symbol_for(ObjectKind kind, int number) const;
  [[nodiscard]] std::optional<SourceLocation> first_definition_of(const Mention& named) const;

  Workspace& workspace_;
  const Cursor& cursor_;
};

}  // namespace edipc::lsp
