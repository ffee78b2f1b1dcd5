// The life cycle and the notifications of the Language Server Protocol.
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
  void add_roots(const Json& folders);
  void take_notice(const std::string& method, const Json& parameters);
  void publish_diagnostics();

  Workspace workspace_;
  Requests requests_{workspace_};
  std::function<void(const Json&)> send_;
  std::set<Path> published_;
  Phase phase_ = Phase::kNew;
  bool stale_ = false;
  bool exited_ = false;
};

}  // namespace edipc::lsp
