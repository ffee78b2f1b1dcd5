// The live page.
#pragma once

#include <memory>

#include "preview/monitor.h"
#include "simulator/link/live_display.h"

namespace edipc {

struct LiveOptions {
  /// A source or a built file.
  std::optional<Path> file{};
  BuildOptions build{};
  sim::DisplayOptions display{};
  /// 0 takes a free one.
  int port = 0;
  /// Both are called from another thread: with the diagnostics of each build, and if it is set
  /// with the trace and what the checks find in it.
  std::function<void(const std::vector<Diagnostic>&)> on_build{};
  std::function<void(const Observations&)> on_traffic{};
};

/// The page of `simulate --web`: it shows `live`, drives it, and reloads it when the file changes.
///
/// A thread keeps all that the page shows in one JSON object, the state, and publishes it under a
/// new version whenever it differs. The page asks for the version after its own, and sends events.
class LivePreview {
 public:
  LivePreview(sim::LiveDisplay& live, LiveOptions options);
  ~LivePreview();

  [[nodiscard]] int port() const;

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

/// page.html with its style and script put in. The build generates the definition.
std::string_view web_page();

}  // namespace edipc
