// Answers the messages of the Language Server Protocol.
#pragma once

#include <functional>
#include <set>

#include "editors/lsp/workspace.h"
#include "project/reports/json.h"

namespace edipc::lsp {

class Server {
 public:
  Server(BuildOptions flags, std::function<void(const Json&)> send)
      : workspace_(std::move(flags)), send_(std::move(send)) {}

  void handle(std::string_view text);
  [[nodiscard]] bool exited() const { return exited_; }
  [[nodiscard]] bool was_shut_down() const { return shut_down_; }

 private:
  struct Cursor;

  std::optional<Json> answer(const std::string& method, const Json& parameters);
  void take_notice(const std::string& method, const Json& parameters);
  void publish_diagnostics();

  Cursor cursor_of(const Json& parameters);
  Json hover(const Cursor& cursor);
  Json outline(const Path& file);
  Json range_of(const SourceLocation& location);
  /// As the editor spelt it, if it has.
  [[nodiscard]] std::string uri_of(const Path& file) const;

  Workspace workspace_;
  std::function<void(const Json&)> send_;
  std::map<Path, std::string> uris_;
  std::set<Path> published_;
  bool shut_down_ = false;
  bool exited_ = false;
};

}  // namespace edipc::lsp
