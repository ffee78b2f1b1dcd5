// Puts a project on a virtual display.
#pragma once

#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// A virtual display that holds the project, not yet powered on.
std::unique_ptr<sim::Display> make_display(const Project& project,
                                           sim::DisplayOptions options = {});

/// What a display with this image shows of `area` after the commands.
Picture preview_area(const Device& device, const FlashImage& image, ByteView commands,
                     const Rect& area);

/// A guessed layout will do, and nothing is said of what is assumed.
BuildOptions for_simulation(BuildOptions options);
/// A file in an unknown layout is an InputError.
void require_known_layout(const Project& project, const Path& file);

}  // namespace edipc
