// A serial server in telnet mode, which knows no RFC 2217.
#include "simulator/link/host_socket.h"

namespace edipc::sim {
namespace {

class TelnetSocket final : public HostSocket {
 public:
  explicit TelnetSocket(std::unique_ptr<HostSocket> socket) : socket_(std::move(socket)) {}

  [[nodiscard]] std::string name() const override { return socket_->name(); }
  [[nodiscard]] std::optional<int> host_baud() const override { return std::nullopt; }

  Bytes read(std::size_t most, Duration timeout) override {
    Bytes data;
    for (const std::uint8_t byte : socket_->read(most, timeout)) {
      if (command_.empty() && byte != kCommand) {
        data.push_back(byte);
        continue;
      }
      command_.push_back(byte);
      const bool has_option =
          command_.size() > 1 && command_[1] >= kFirstWithOption && command_[1] != kCommand;
      if (command_.size() < (has_option ? 3 : 2)) continue;
      if (command_[1] == kCommand) data.push_back(kCommand);
      command_.clear();
    }
    // It will, and asks for, binary data; and it does not take the serial port option.
    if (std::exchange(greeted_, socket_->connections()) != greeted_)
      socket_->write(Bytes{255, 251, 0, 255, 253, 0, 255, 254, 44});
    return data;
  }

  std::size_t write(ByteView bytes) override {
    Bytes doubled;
    for (const std::uint8_t byte : bytes)
      doubled.insert(doubled.end(), byte == kCommand ? 2 : 1, byte);
    socket_->write(doubled);
    return bytes.size();
  }

 private:
  static constexpr std::uint8_t kCommand = 255;
  static constexpr std::uint8_t kFirstWithOption = 251;

  std::unique_ptr<HostSocket> socket_;
  Bytes command_;
  unsigned greeted_ = 0;
};

}  // namespace

std::unique_ptr<HostSocket> behind_telnet(std::unique_ptr<HostSocket> socket) {
  return std::make_unique<TelnetSocket>(std::move(socket));
}

}  // namespace edipc::sim
