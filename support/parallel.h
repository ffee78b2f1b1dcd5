// Parallel loops.
#pragma once

#include <cstddef>
#include <functional>

namespace edipc {

/// Limits the threads that all parallel_for calls use together; 0 means one a core.
void set_thread_limit(unsigned threads);

/// Calls `work(i)` for each i below `count`. Calls may nest: an inner loop picks up threads as
/// they fall idle. If any throw, the exception of the lowest i is rethrown, so that errors do
/// not depend on timing.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace edipc
