// Serial servers, in raw mode and in telnet mode.
#include <fmt/core.h>

#include <algorithm>

#include "flasher/ports/port.h"
#include "flasher/ports/telnet.h"

namespace edipc {
namespace {

constexpr Duration kNegotiationTime = 3s;

/// A server may answer with the rate that its divider really gives. A UART copes with 3 %.
bool is_near_rate(ByteView answer, int baud) {
  if (answer.size() != 4) return true;
  const std::int64_t actual = ByteReader(answer).be(4);
  return 100 * std::abs(actual - baud) <= 3 * std::int64_t{baud};
}

class RawPort final : public Port {
 public:
  explicit RawPort(std::unique_ptr<Port> socket) : socket_(std::move(socket)) {}

  [[nodiscard]] Kind kind() const override { return Kind::kNetwork; }
  void write(ByteView bytes) override { socket_->write(bytes); }

  Bytes read(std::size_t most, Duration timeout) override {
    Bytes bytes = socket_->read(most, timeout);
    if (start_.size() >= 2) return bytes;
    append(start_, bytes);
    if (start_.size() >= 2 && start_[0] == Telnet::kInterpretAsCommand &&
        start_[1] >= Telnet::kWill && start_[1] != Telnet::kInterpretAsCommand) {
      throw UnusablePort("the serial server is in telnet mode, which would damage every byte $FF",
                         "write rfc2217:// in place of tcp://, or set the server to raw mode");
    }
    return bytes;
  }

 private:
  std::unique_ptr<Port> socket_;
  Bytes start_;
};

class Rfc2217Port final : public Port {
 public:
  explicit Rfc2217Port(std::unique_ptr<Port> socket) : socket_(std::move(socket)) {
    exchange_until([&] { return telnet_.controls_port().has_value(); }, kNegotiationTime);
    if (!heard_telnet_) {
      throw UnusablePort("the serial server does not speak telnet",
                         "for one in raw mode, write tcp://");
    }
    if (kind() != Kind::kSerial) return;
    // Eight data bits; for the others, 1 means no parity, one stop bit and no flow control.
    telnet_.request(Telnet::Setting::kDataBits, Bytes{8});
    for (const auto setting :
         {Telnet::Setting::kParity, Telnet::Setting::kStopBits, Telnet::Setting::kControl}) {
      telnet_.request(setting, Bytes{1});
    }
  }

  [[nodiscard]] Kind kind() const override {
    return telnet_.controls_port() == true ? Kind::kSerial : Kind::kNetwork;
  }
  [[nodiscard]] std::string caution() const override {
    return kind() == Kind::kSerial
               ? ""
               : "the server speaks telnet but not RFC 2217, so it keeps its own baud rate";
  }

  [[nodiscard]] Duration now() const override { return socket_->now(); }
  void sleep(Duration time) override { socket_->sleep(time); }

  void write(ByteView bytes) override {
    telnet_.send(bytes);
    socket_->write(telnet_.take_output());
  }

  Bytes read(std::size_t most, Duration timeout) override {
    if (data_.empty()) exchange_until([&] { return !data_.empty(); }, timeout);
    Bytes bytes = to_bytes(ByteView(data_).first(std::min(most, data_.size())));
    data_.erase(data_.begin(), data_.begin() + std::ssize(bytes));
    return bytes;
  }

  void set_baud(int baud) override {
    if (baud == baud_) return;
    Bytes value;
    append_le(value, baud, 4);
    std::ranges::reverse(value);
    baud_ = 0;
    if (!is_near_rate(set(Telnet::Setting::kBaudRate, value), baud))
      throw UnsupportedRate(fmt::format("the serial server cannot run at {} baud", baud));
    baud_ = baud;
  }

  void set_handshake(bool on) override {
    constexpr std::uint8_t kNoFlowControl = 1;
    constexpr std::uint8_t kHardwareFlowControl = 3;
    if (kind() == Kind::kSerial)
      set(Telnet::Setting::kControl, Bytes{on ? kHardwareFlowControl : kNoFlowControl});
  }

 private:
  /// Gives what the server says that it has set. One that has once said nothing is believed from
  /// then on, since each wait would be taken from the search for the display.
  Bytes set(Telnet::Setting setting, ByteView value) {
    telnet_.request(setting, value);
    const auto confirmed = [&] { return telnet_.confirmed(setting).has_value(); };
    exchange_until(confirmed, confirms_ ? kNegotiationTime : Duration());
    confirms_ = confirms_ && confirmed();
    return confirms_ ? telnet_.confirmed(setting).value_or(Bytes()) : to_bytes(value);
  }

  template <typename Done>
  void exchange_until(const Done& done, Duration timeout) {
    const Duration limit = now() + timeout;
    do {
      socket_->write(telnet_.take_output());
      const Bytes bytes = socket_->read(4096, std::max(limit - now(), Duration()));
      heard_telnet_ |= std::ranges::count(bytes, Telnet::kInterpretAsCommand) > 0;
      append(data_, telnet_.receive(bytes));
    } while (!done() && now() < limit);
  }

  std::unique_ptr<Port> socket_;
  Telnet telnet_;
  Bytes data_;
  bool heard_telnet_ = false;
  bool confirms_ = true;
  int baud_ = 0;
};

}  // namespace

std::unique_ptr<Port> open_raw_port(std::unique_ptr<Port> socket) {
  return std::make_unique<RawPort>(std::move(socket));
}

std::unique_ptr<Port> open_rfc2217_port(std::unique_ptr<Port> socket) {
  return std::make_unique<Rfc2217Port>(std::move(socket));
}

}  // namespace edipc
