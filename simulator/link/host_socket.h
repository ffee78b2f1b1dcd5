// Where a host reaches the virtual display.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "support/duration.h"
#include "support/files.h"

namespace edipc::sim {

/// Where a host reaches the virtual display: a pseudo-terminal or a TCP port.
class HostSocket {
 public:
  virtual ~HostSocket() = default;

  /// What to give `--port`.
  [[nodiscard]] virtual std::string name() const = 0;
  /// Waits at most `timeout` for at most `most` bytes.
  virtual Bytes read(std::size_t most, Duration timeout) = 0;
  /// Gives the count that the host had room for.
  virtual std::size_t write(ByteView bytes) = 0;
  /// The rate that the host has set, where there is one.
  [[nodiscard]] virtual std::optional<int> host_baud() const = 0;
  /// Whether the host heeds RTS/CTS, where that can be told.
  [[nodiscard]] virtual std::optional<bool> host_handshake() const { return std::nullopt; }
  /// Grows whenever another host connects.
  [[nodiscard]] virtual unsigned connections() const { return 0; }
};

/// `link` becomes a symbolic link to the terminal for as long as the socket lives.
/// Both throw LinkError.
std::unique_ptr<HostSocket> open_pty(const Path& link);
/// On the loopback address only. Port 0 takes a free one.
std::unique_ptr<HostSocket> listen_on(int port);
/// A serial server in telnet mode: it greets each host with options, and $FF starts a command.
std::unique_ptr<HostSocket> behind_telnet(std::unique_ptr<HostSocket> socket);

}  // namespace edipc::sim
