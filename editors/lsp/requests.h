// The answers to an editor's questions about a document.
#pragma once

#include "editors/lsp/navigation.h"
#include "project/reports/json.h"

namespace edipc::lsp {

class Requests {
 public:
  explicit Requests(Workspace& workspace) : workspace_(workspace) {}

  /// Nothing for an unknown method. Throws InputError where a request cannot be carried out.
  std::optional<Json> answer(const std::string& method, const Json& parameters);

  /// The file of a message's `textDocument`, as the editor names it.
  Path document_of(const Json& parameters);
  /// As the editor spelt it, if it has.
  [[nodiscard]] std::string uri_of(const Path& file) const;
  Json range_of(const SourceLocation& location);
  void show_no_pictures() { shows_pictures_ = false; }

 private:
  Cursor cursor_of(const Path& file, const Json& position);
  std::optional<Json> answer_at(const std::string& method, const Json& parameters,
                                const Cursor& cursor);
  Json location_of(const SourceLocation& location);
  Json hover(const Cursor& cursor);
  Json completion(const Cursor& cursor);
  Json rename(const Cursor& cursor, std::string name);
  Json outline(const Path& file);
  Json colours(const Path& file);

  Workspace& workspace_;
  std::map<Path, std::string> uris_;
  bool shows_pictures_ = true;
};

}  // namespace edipc::lsp
