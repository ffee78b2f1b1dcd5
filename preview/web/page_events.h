// Reads what the live page asks for.
#pragma once

#include "preview/web/live_event.h"
#include "preview/web/web_server.h"

namespace edipc {

/// Throws UsageError.
int number_parameter(const WebParameters& parameters, const std::string& name, Range range);
std::string text_parameter(const WebParameters& parameters, const std::string& name);

/// Without what LiveSession fills in: names, bytes and the pause. Throws UsageError.
LiveEvent read_event(const WebParameters& parameters, const Device& device);

}  // namespace edipc
