// Puts a project on a virtual display.
//
// preview/ shows a project without hardware. A still preview draws one screen into a file. A UI
// script, in scripts/, is a list of steps that drive the display and say what must follow; the
// host, which is the user's firmware, may run along. The live page, in web/, lets a person drive
// it. A Monitor watches the display for all three, and tells the traffic and what went wrong.
#pragma once

#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// A virtual display that holds the project, not yet powered on.
std::unique_ptr<sim::Display> make_display(const Project& project,
                                           sim::DisplayOptions options = {});

/// For a display that has no host: each Field then shows its sample text.
void show_field_samples(sim::Display& display, const Project& project);

/// What its flash holds now; no objects if it is blank or cannot be read.
Program program_in(const sim::Display& display);

/// What a display with this image shows of `area` after the commands.
Picture preview_area(const Device& device, const FlashImage& image, ByteView commands,
                     const Rect& area);

/// A guessed layout will do, and nothing is said of what is assumed.
BuildOptions for_simulation(BuildOptions options);
/// A file in an unknown layout is an InputError.
void require_known_layout(const Project& project, const Path& file);

}  // namespace edipc
