// Sends commands as a host would, and passes on what the display says.
#pragma once

#include "flasher/connection.h"

namespace edipc {

struct SendOptions {
  bool wait_until_done = true;
  /// Goes on listening for so long, and also passes on replies that were waiting beforehand.
  Duration listen{};
};

/// A timed series of macros that the last command starts goes on running. `device` may be null if
/// there are no commands. Throws LinkError.
void send_commands(Connection& connection, const Device* device, ByteView commands,
                   const SendOptions& options, const std::function<void(ByteView)>& on_replies);

}  // namespace edipc
