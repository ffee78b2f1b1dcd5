// The answers to an editor's questions about a document.
#pragma once

#include "editors/lsp/editor_names.h"
#include "editors/lsp/navigation.h"
#include "project/reports/json.h"

namespace edipc::lsp {

class Requests {
 public:
  Requests(Workspace& workspace, const EditorNames& names) : workspace_(workspace), names_(names) {}

  /// Nothing for an unknown method. Throws InputError where a request cannot be carried out.
  std::optional<Json> answer(const std::string& method, const Json& parameters);

  Json location_of(const SourceLocation& location);
  Json range_of(const SourceLocation& location);
  void show_no_pictures() { shows_pictures_ = false; }

 private:
  Cursor cursor_of(const Path& file, const Json& position);
  std::optional<Json> answer_at(const std::string& method, const Json& parameters,
                                const Cursor& cursor);
  std::string uri_of(const Path& file);
  Json references(const Cursor& cursor, const Json& parameters);
  Json hover(const Cursor& cursor);
  Json completion(const Cursor& cursor);
  Json rename(const Cursor& cursor, std::string name);
  Json outline(const Path& file);
  Json colours(const Path& file);

  Workspace& workspace_;
  const EditorNames& names_;
  /// That of the document which the request at hand is about.
  std::string asked_uri_;
  bool shows_pictures_ = true;
};

}  // namespace edipc::lsp
