// Lends a source's constants, include folders and encoding to a .gauge file.
#pragma once

#include "assets/gauges/gauge.h"
#include "compiler/compile.h"
#include "frontend/syntax.h"

namespace edipc {

struct Build;

/// With the constants as they stand at the line at hand, where `span` names the gauge.
gauges::Context gauge_context(Build& build, Span span);

/// For a gauge by itself: with the constants of -D, and those at the end of the source if `options`
/// name one. Several threads may use it. Throws UsageError and InputError.
gauges::Context gauge_context(const CompileOptions& options);

}  // namespace edipc
