// Compiles lines that a host sends.
#pragma once

#include <functional>
#include <memory>

#include "compiler/compile.h"
#include "frontend/syntax.h"

namespace edipc {

class Arguments;
class Sources;

/// Compiles lines that a host sends and no macro stores: `edipc send` and UI tests. If,
/// Template and For work as in a source, and the handlers see only what they give.
class HostLines {
 public:
  /// Names and characters mean what they do in `scope`, or else in the device's default includes.
  HostLines(const Device& device, const Scope* scope, const WarningPolicy& warnings = {});
  ~HostLines();

  struct Handlers {
    /// Gets the bytes of each command.
    std::function<void(ByteView, const Diagnostic& place)> command;
    /// Gets each directive first; false leaves it to the compiler. May throw InputError.
    std::function<bool(Arguments&, Sources&, const Diagnostic& place)> directive{};
  };

  /// Gives the diagnostics. Files are looked for beside `name`.
  std::vector<Diagnostic> run(const Path& name, ByteView content, const Handlers& handlers);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace edipc
