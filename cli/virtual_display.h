#pragma once

#include "cli/project.h"
#include "simulator/display.h"

namespace edipc::cli {

/// A virtual display that holds the project, not yet powered on.
std::unique_ptr<sim::Display> make_display(const Project& project,
                                           sim::DisplayOptions options = {});

/// Like open_project. A guessed layout will do, and a file in an unknown one is an InputError.
Project open_for_simulation(const Path& file, BuildFlags flags);

}  // namespace edipc::cli
