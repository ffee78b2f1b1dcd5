#pragma once

#include <memory>

#include "cli/project.h"
#include "simulator/live_display.h"

namespace edipc::cli {

/// The page of `simulate --web`: it shows `live`, drives it, and reloads it when `file` changes.
class LivePreview {
 public:
  LivePreview(sim::LiveDisplay& live, const std::optional<Path>& file, const BuildFlags& flags,
              const sim::DisplayOptions& display_options, int port);
  ~LivePreview();

  [[nodiscard]] int port() const;

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

/// page.html with its style and script put in. The build generates the definition.
std::string_view web_page();

}  // namespace edipc::cli
