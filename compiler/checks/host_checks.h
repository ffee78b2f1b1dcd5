// Applies the build's checks to commands that a host sends.
#pragma once

#include <memory>

#include "backends/bytecode/settings.h"
#include "backends/program.h"
#include "support/diagnostic.h"

namespace edipc {

class HostChecks {
 public:
  /// `program` is what the display holds.
  explicit HostChecks(const Program& program);
  ~HostChecks();

  /// `settings` are those that the command meets. Gives named warnings, which have no place.
  std::vector<Diagnostic> check(const Command& command, const Settings& settings);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace edipc
