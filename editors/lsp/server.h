// The life cycle and the notifications of the Language Server Protocol.
//
// The editor sends the text of each open *document*. The Workspace finds the *project*, a source
// that names a display, which reads that file, and builds it with the unsaved texts in place of
// the files. That build's diagnostics are published, and its Index answers the Requests: what
// stands at the cursor (navigation), what may be typed there (assist), and what a rename changes
// (renaming). Files are known by their real paths, which EditorNames turns back into the editor's.
#pragma once

#include <set>

#include "editors/lsp/requests.h"

namespace edipc::lsp {

class Server {
 public:
  Server(BuildOptions flags, std::function<void(const Json&)> send)
      : workspace_(std::move(flags)), send_(std::move(send)) {}

  /// An edit is only noted, so that a queue of them costs one build.
  void handle(std::string_view text);
  /// Builds after the edits so far, and publishes the diagnostics.
  void catch_up();
  [[nodiscard]] bool exited() const { return exited_; }
  [[nodiscard]] bool was_shut_down() const { return phase_ == Phase::kShutDown; }

 private:
  enum class Phase { kNew, kRunning, kShutDown };

  void answer(const Json& id, const std::string& method, const Json& parameters);
  void fail(const Json& id, int code, std::string_view cause);
  Json initialize(const Json& parameters);
  void change_roots(const Json& added, const Json& removed);
  void set_document(const std::string& uri, std::string text);
  void close_document(const std::string& uri);
  Json diagnostic_json(const Diagnostic& diagnostic, const SourceLocation& place);
  void take_notice(const std::string& method, const Json& parameters);
  void publish_diagnostics();

  Workspace workspace_;
  EditorNames names_;
  Requests requests_{workspace_, names_};
  /// The open ones, by their URIs.
  std::map<std::string, std::string> documents_;
  std::function<void(const Json&)> send_;
  /// The URIs that must get a list next time, if only an empty one.
  std::set<std::string> published_;
  Phase phase_ = Phase::kNew;
  bool stale_ = false;
  bool exited_ = false;
};

}  // namespace edipc::lsp
