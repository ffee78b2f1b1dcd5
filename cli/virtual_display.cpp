#include "cli/virtual_display.h"

namespace edipc::cli {

std::unique_ptr<sim::Display> make_display(const Project& project, sim::DisplayOptions options) {
  options.layout = project.layout;
  auto display = std::make_unique<sim::Display>(*project.device, options);
  project.upload ? display->load(*project.upload->image)
                 : display->load_host_macros(project.program);
  return display;
}

Project open_for_simulation(const Path& file, BuildFlags flags) {
  flags.assumed_layout = true;
  flags.notes = false;
  Project project = open_project(file, flags);
  if (project.upload && !project.upload->image) program_of(project, file);
  return project;
}

}  // namespace edipc::cli
