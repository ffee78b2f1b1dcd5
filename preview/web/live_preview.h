// The live page.
#pragma once

#include <memory>

#include "project/project.h"
#include "simulator/link/live_display.h"

namespace edipc {

/// Gets the diagnostics of each build, from another thread.
using BuildListener = std::function<void(const std::vector<Diagnostic>&)>;

/// The page of `simulate --web`: it shows `live`, drives it, and reloads it when `file` changes.
class LivePreview {
 public:
  LivePreview(sim::LiveDisplay& live, const std::optional<Path>& file, const BuildOptions& flags,
              const sim::DisplayOptions& display_options, int port, BuildListener on_build);
  ~LivePreview();

  [[nodiscard]] int port() const;

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

/// page.html with its style and script put in. The build generates the definition.
std::string_view web_page();

}  // namespace edipc
