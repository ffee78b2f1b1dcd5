// A project for the drawing cases.
#pragma once

#include <memory>

#include "simulator/display.h"

namespace edipc::test {

/// Assets of a few dots each, and macros that only say that they ran, as far as the device has
/// such things. See fixture.cpp.
Program fixture_program(const Device& device);

/// A display that holds `program`, just powered on.
std::unique_ptr<sim::Display> display_with(Program program,
                                           const sim::DisplayOptions& options = {});

}  // namespace edipc::test
