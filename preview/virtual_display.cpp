#include "preview/virtual_display.h"

namespace edipc {

std::unique_ptr<sim::Display> make_display(const Project& project, sim::DisplayOptions options) {
  options.layout = project.layout;
  auto display = std::make_unique<sim::Display>(*project.device, options);
  project.upload ? display->load(*project.upload->image)
                 : display->load_host_macros(project.program);
  return display;
}

BuildOptions for_simulation(BuildOptions options) {
  options.assumed_layout = true;
  options.notes = false;
  return options;
}

void require_known_layout(const Project& project, const Path& file) {
  if (project.upload && !project.upload->image) program_of(project, file);
}

}  // namespace edipc
