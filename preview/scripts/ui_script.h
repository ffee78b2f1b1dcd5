// Reads and runs UI tests.
#pragma once

#include "preview/scripts/tester.h"

namespace edipc {

/// A UI test: steps for a virtual display, and what must follow. See docs/preview.md.
class UiScript {
 public:
  /// Names mean what they do in the project, if `options` has one.
  UiScript(const Path& name, ByteView content, const Device& device, TestOptions options);

  /// Of the script itself; with any error, it must not be run.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

  struct Outcome {
    std::vector<Diagnostic> diagnostics{};
    int expectations = 0;
    /// Difference pictures, or when updating the new expected screens.
    std::map<Path, Bytes> pictures{};
  };
  /// With a host it ends at the first step that fails, since each further one would wait in vain.
  Outcome run(sim::Display& display) const;

  using Action = std::function<void(Tester&)>;

 private:
  struct Step {
    Action action;
    /// Its line, and the uses of templates that led there.
    Diagnostic place;
  };

  Path name_;
  TestOptions options_;
  std::vector<Step> steps_;
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace edipc
