// The source that `edipc init` writes.
#pragma once

#include "backends/devices/device.h"

namespace edipc {

std::string starter_source(const Device& device);

}  // namespace edipc
