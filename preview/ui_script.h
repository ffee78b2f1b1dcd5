// Reads and runs UI tests.
#pragma once

#include <functional>

#include "compiler/values/scope.h"
#include "simulator/display.h"

namespace edipc {

/// A UI test: steps for a virtual display, and what must follow. See docs/preview.md.
class UiScript {
 public:
  /// Names mean what they do in `scope`, if there is one.
  UiScript(const Path& name, ByteView content, const Device& device, const Scope* scope);

  /// Errors in the script itself; with any, it must not be run.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

  struct Outcome {
    std::vector<Diagnostic> diagnostics{};
    int expectations = 0;
    /// Difference pictures, or when updating the new expected screens.
    std::map<Path, Bytes> pictures{};
  };
  Outcome run(sim::Display& display, bool update) const;

  struct Context;
  /// Throws InputError if an expectation fails.
  using Action = std::function<void(Context&)>;

 private:
  std::vector<std::pair<Action, Diagnostic>> steps_;
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace edipc
