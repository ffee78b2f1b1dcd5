// The ways to reach a display.
#pragma once

#include <memory>
#include <string>

#include "support/bytes.h"
#include "support/duration.h"
#include "support/error.h"

namespace edipc {

/// Answers are missing or damaged, which another program on the port would explain too.
class BrokenLink : public LinkError {
 public:
  using LinkError::LinkError;
};

/// The port is there, but waiting will not make it work.
class UnusablePort : public LinkError {
 public:
  using LinkError::LinkError;
};

class UnsupportedRate : public UnusablePort {
 public:
  using UnusablePort::UnusablePort;
};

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

  /// SPI pauses after each byte if its clock is faster than this.
  virtual void set_unpaused_hertz(int /*hertz*/) {}

  /// What the user should know before any byte goes out.
  [[nodiscard]] virtual std::string caution() const { return {}; }
  /// How the user could make the port faster.
  [[nodiscard]] virtual std::string hint() const { return {}; }
  /// "minicom (process 412)", for each other program that has the port open.
  [[nodiscard]] virtual std::vector<std::string> other_users() const { return {}; }

  [[nodiscard]] virtual Duration now() const { return steady_now(); }
  virtual void sleep(Duration time);
};

/// Room for a whole packet, which then takes one system call.
inline constexpr std::size_t kWritePiece = 512;
inline constexpr std::size_t kSystemBuffer = 2048;
/// For each piece of a write. It covers the system's buffer emptying at the slowest rate.
constexpr Duration write_timeout(int baud) { return 5s + wire_time(kSystemBuffer, baud); }

/// Opens a serial port or a bus exclusively, and sets low latency where it can.
std::unique_ptr<Port> open_local_port(const std::string& name);
std::unique_ptr<Port> open_tcp_port(const std::string& host, const std::string& service);

/// A serial server in telnet mode. Its baud rate can be set if it knows RFC 2217.
std::unique_ptr<Port> open_rfc2217_port(std::unique_ptr<Port> socket);
/// A serial server in raw mode. Reading throws LinkError if it greets as a telnet server.
std::unique_ptr<Port> open_raw_port(std::unique_ptr<Port> socket);
bool names_spi_or_i2c(const std::string& name);
/// Takes every form that `--port` does: see docs/flashing.md.
std::unique_ptr<Port> open_port(const std::string& given);

/// Throws the error again, or else one that names the other programs on the port.
[[noreturn]] void blame_other_users(const Port& port, const BrokenLink& error);

/// Throws the LinkError that says why a port cannot be opened, and what to do.
[[noreturn]] void refuse_port(const std::string& path, int error_number);
[[noreturn]] void refuse_stalled_port();
[[noreturn]] void refuse_lost_port(const std::string& cause);

}  // namespace edipc
