#include <fmt/core.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/serial_port.hpp>
#include <asio/write.hpp>
#include <optional>

#include "flasher/port.h"
#include "support/error.h"

namespace edipc {
namespace {

constexpr Duration kConnectTimeout = 10s;
/// For each piece of a write. It covers the kernel's buffer emptying at the slowest rate.
/// Room for a whole packet, which then takes one system call.
constexpr std::size_t kWritePiece = 512;
constexpr Duration kWriteTimeout = 5s;
constexpr std::size_t kKernelBuffer = 2048;

template <typename Stream>
class AsioPort : public Port {
 public:
  void write(ByteView bytes) override {
    for (; !bytes.empty(); bytes = bytes.subspan(std::min(bytes.size(), kWritePiece))) {
      const auto buffer = asio::buffer(bytes.data(), std::min(bytes.size(), kWritePiece));
      const auto start = [&](const auto& done) { asio::async_write(stream_, buffer, done); };
      stalled_ = run(start, kWriteTimeout + wire_time(kKernelBuffer, baud_)) < buffer.size();
      if (stalled_) {
        throw LinkError("the port takes no more bytes",
                        "check the cable, and the display's RTS line to our CTS");
      }
    }
  }

  Bytes read(std::size_t most, Duration timeout) override {
    Bytes bytes(std::min<std::size_t>(most, 4096));
    bytes.resize(run([&](const auto& done) { stream_.async_read_some(asio::buffer(bytes), done); },
                     timeout));
    return bytes;
  }

 protected:
  /// Runs one operation to its end or the timeout, and gives the bytes that it moved.
  template <typename Start>
  std::size_t run(const Start& start, Duration timeout) {
    std::optional<std::size_t> moved;
    asio::error_code error;
    start([&](const asio::error_code& result, std::size_t count) {
      error = result;
      moved = count;
    });
    wait(timeout, [&] { return moved.has_value(); });
    if (error && error != asio::error::operation_aborted) {
      throw LinkError(fmt::format("the connection was lost: {}", error.message()),
                      "check the cable and the adapter");
    }
    return moved.value_or(0);
  }

  template <typename Done>
  void wait(Duration timeout, const Done& done) {
    context_.restart();
    context_.poll();
    if (!done() && timeout > Duration()) context_.run_for(timeout);
    if (done()) return;
    asio::error_code ignored;
    stream_.cancel(ignored);
    context_.run();
  }

  asio::io_context context_{1};
  Stream stream_{context_};
  int baud_ = 0;
  bool stalled_ = false;
};

class SerialPort final : public AsioPort<asio::serial_port> {
 public:
  explicit SerialPort(const std::string& path) {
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
    if (error) throw LinkError(fmt::format("the port cannot run at {} baud", baud));
    baud_ = baud;
  }

  void set_handshake(bool on) override {
    using FlowControl = asio::serial_port::flow_control;
    asio::error_code error;
    stream_.set_option(FlowControl(on ? FlowControl::hardware : FlowControl::none), error);
    if (error) throw LinkError("the port has no RTS/CTS handshake");
  }
};

class TcpPort final : public AsioPort<asio::ip::tcp::socket> {
 public:
  TcpPort(const std::string& host, const std::string& service) {
    asio::error_code error;
    const auto addresses = asio::ip::tcp::resolver(context_).resolve(host, service, error);
    for (const auto& address : addresses) {
      bool done = false;
      stream_.close();
      stream_.async_connect(address, [&](const asio::error_code& result) {
        error = result == asio::error::operation_aborted ? asio::error::timed_out : result;
        done = true;
      });
      wait(kConnectTimeout / addresses.size(), [&] { return done; });
      if (!error) break;
    }
    if (error) {
      throw LinkError(fmt::format("cannot connect to {}:{}: {}", host, service, error.message()),
                      "check that the serial server runs, in raw TCP mode");
    }
    stream_.set_option(asio::ip::tcp::no_delay(true), error);
  }

  [[nodiscard]] Kind kind() const override { return Kind::kNetwork; }
};

}  // namespace

std::unique_ptr<Port> open_serial_port(const std::string& path) {
  return std::make_unique<SerialPort>(path);
}

std::unique_ptr<Port> open_tcp_port(const std::string& host, const std::string& service) {
  return std::make_unique<TcpPort>(host, service);
}

}  // namespace edipc
