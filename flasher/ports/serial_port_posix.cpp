#include <fmt/core.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <asio/serial_port.hpp>

#include "flasher/ports/asio_port.h"
#include "flasher/ports/bus_ports.h"
#include "support/os/file.h"
#include "support/os/process.h"

namespace edipc {
namespace {

class SerialPort final : public AsioPort<asio::serial_port> {
 public:
  explicit SerialPort(const std::string& path) : path_(path) {
    // Opened by hand: Asio would change the settings before we know that the port is free.
    const int file = ::open(path.c_str(), O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file < 0) refuse_port(path, errno);
    stream_.assign(file);
    termios mode{};
    int exclusive = 0;
    if (::tcgetattr(file, &mode) != 0 || ::flock(file, LOCK_EX | LOCK_NB) != 0)
      refuse_port(path, errno);
    // The kernel lets root in regardless.
    if (::ioctl(file, TIOCGEXCL, &exclusive) == 0 && exclusive != 0) refuse_port(path, EBUSY);
    ::ioctl(file, TIOCEXCL);
    ::cfmakeraw(&mode);
    mode.c_iflag &= ~static_cast<tcflag_t>(IXOFF | IXANY);
    mode.c_cflag = (mode.c_cflag | CREAD | CLOCAL) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
    ::tcsetattr(file, TCSANOW, &mode);
    ::tcflush(file, TCIFLUSH);
    // USB adapters otherwise hold each ACK back for up to 16 ms.
    if (serial_struct serial{}; ::ioctl(file, TIOCGSERIAL, &serial) == 0) {
      serial.flags |= ASYNC_LOW_LATENCY;
      ::ioctl(file, TIOCSSERIAL, &serial);
    }
  }
  ~SerialPort() override {
    // Closing waits for unsent bytes, which a stalled line never takes.
    if (stalled_) ::tcflush(stream_.native_handle(), TCOFLUSH);
    ::ioctl(stream_.native_handle(), TIOCNXCL);
  }

  [[nodiscard]] Kind kind() const override { return Kind::kSerial; }

  void set_baud(int baud) override {
    asio::error_code error;
    stream_.set_option(asio::serial_port::baud_rate(baud), error);
    const bool is_gone = error.value() == EIO || error.value() == ENODEV || error.value() == ENXIO;
    if (is_gone) refuse_lost_port(error.message());
    if (error) throw UnsupportedRate(fmt::format("the port cannot run at {} baud", baud));
    baud_ = baud;
  }

  void set_handshake(bool on) override {
    using FlowControl = asio::serial_port::flow_control;
    asio::error_code error;
    stream_.set_option(FlowControl(on ? FlowControl::hardware : FlowControl::none), error);
    if (error) throw LinkError("the port has no RTS/CTS handshake", "give --no-rtscts");
  }

  [[nodiscard]] std::vector<std::string> other_users() const override {
    return os::other_users_of(path_);
  }

 private:
  Path path_;
};

}  // namespace

std::unique_ptr<Port> open_local_port(const std::string& name) {
  if (std::unique_ptr<Port> bus = open_bus_port(name, real_system_calls())) return bus;
  return std::make_unique<SerialPort>(name);
}

}  // namespace edipc
