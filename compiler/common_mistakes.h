// Tells a newcomer the real cause behind an error.
#pragma once

#include "compiler/reporter.h"
#include "support/error.h"

namespace edipc {

/// Reports the error. Where its line shows a habit from another language, or another common
/// mistake, that becomes the remedy.
void report_explained(Reporter& report, const Place& place, const InputError& error);

}  // namespace edipc
