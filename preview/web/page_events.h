// What the user does on the live page.
#pragma once

#include "preview/web/web_server.h"
#include "project/project.h"
#include "simulator/display.h"

namespace edipc {

/// Throws UsageError.
int number_parameter(const WebParameters& parameters, const std::string& name, Range range);
std::string text_parameter(const WebParameters& parameters, const std::string& name);

/// Carries the event out, and gives the line of a UI script that does the same. `project` may be
/// null. Throws UsageError, and InputError for a command with a mistake.
std::string apply_event(sim::Display& display, const WebParameters& event, const Project* project,
                        const Path& source);

/// "main.kmc:12", and the line's text.
std::pair<std::string, std::string> describe_origin(const sim::Origin& origin,
                                                    const Project* project);

}  // namespace edipc
