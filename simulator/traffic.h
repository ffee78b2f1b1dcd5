// What passes between a virtual display and its host, above the protocol.
#pragma once

#include <memory>

#include "backends/bytecode/settings.h"
#include "simulator/display.h"

namespace edipc::sim {

struct Traffic {
  enum class Kind {
    kCommand,
    /// Bytes that are no command, and so go to the terminal.
    kText,
    /// The header of a flash write, or the restart after the last.
    kUpload,
    /// From the display.
    kReply,
  };

  Kind kind{};
  /// By the display's clock.
  Duration time{};
  Bytes bytes{};

  /// For kCommand: what it is, and the settings that it met.
  Command command{};
  std::shared_ptr<const Settings> settings{};
  /// For a command that defines a key: those that were there before.
  std::vector<TouchAreaView> keys{};
};

}  // namespace edipc::sim
