// The ways to reach a display.
#pragma once

#include <memory>
#include <string>

#include "support/bytes.h"
#include "support/duration.h"

namespace edipc {

/// A way to reach a display. It also keeps the time, so that tests need not wait.
/// Everything throws LinkError if the port itself fails.
class Port {
 public:
  enum class Kind {
    kSerial,
    /// A serial server, whose baud rate is its own business.
    kNetwork,
    /// SPI or I2C: bytes come only when asked for, and $FF means that there is none yet.
    kBus,
  };

  virtual ~Port() = default;

  [[nodiscard]] virtual Kind kind() const = 0;
  virtual void write(ByteView bytes) = 0;
  /// Returns as soon as there is at least one byte; with none after `timeout`.
  virtual Bytes read(std::size_t most, Duration timeout) = 0;

  virtual void set_baud(int /*baud*/) {}
  /// RTS/CTS.
  virtual void set_handshake(bool /*on*/) {}

  [[nodiscard]] virtual Duration now() const { return steady_now(); }
  virtual void sleep(Duration time);
};

/// Opens the port exclusively, and sets low latency where it can.
std::unique_ptr<Port> open_serial_port(const std::string& path);
std::unique_ptr<Port> open_tcp_port(const std::string& host, const std::string& service);

/// Takes every form that `--port` does: see docs/flashing.md.
std::unique_ptr<Port> open_port(const std::string& given);

/// Throws the LinkError that says why a port cannot be opened, and what to do.
[[noreturn]] void refuse_port(const std::string& path, int error_number);

}  // namespace edipc
