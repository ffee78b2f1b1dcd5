#include <winsock2.h>
// This needs to come after it.
#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "simulator/link/host_socket.h"
#include "support/error.h"
#include "support/os/fine_waits.h"
#include "support/os/win32.h"

namespace edipc::sim {
namespace {

class Socket {
 public:
  explicit Socket(SOCKET number) : number_(number) {}
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket() { closesocket(number_); }

  [[nodiscard]] SOCKET get() const { return number_; }

  void enable(int level, int option) const {
    const BOOL on = TRUE;
    setsockopt(number_, level, option, reinterpret_cast<const char*>(&on), sizeof on);
  }

  [[nodiscard]] bool readable(Duration timeout) const {
    fd_set only{1, {number_}};
    timeval time{static_cast<long>(timeout / 1s), static_cast<long>(timeout % 1s / 1us)};
    return select(0, &only, nullptr, nullptr, &time) > 0;
  }

 private:
  SOCKET number_;
};

class WinsockListener final : public HostSocket {
 public:
  explicit WinsockListener(int port) {
    address_.sin_family = AF_INET;
    address_.sin_port = htons(static_cast<std::uint16_t>(port));
    address_.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    auto* generic = reinterpret_cast<sockaddr*>(&address_);
    int length = sizeof address_;
    // With SO_EXCLUSIVEADDRUSE the port would stay taken for minutes after its last connection,
    // and with SO_REUSEADDR two servers could share it. Windows's default does neither.
    if (bind(server_.get(), generic, length) != 0 || listen(server_.get(), 1) != 0) {
      const std::error_code cause = win32::last_error();
      throw LinkError(fmt::format("cannot listen on port {}: {}", port, cause.message()));
    }
    getsockname(server_.get(), generic, &length);
  }

  [[nodiscard]] std::string name() const override {
    return fmt::format("tcp://127.0.0.1:{}", ntohs(address_.sin_port));
  }

  Bytes read(std::size_t most, Duration timeout) override {
    if (!host_ && server_.readable(timeout)) {
      host_.emplace(accept(server_.get(), nullptr, nullptr));
      host_->enable(IPPROTO_TCP, TCP_NODELAY);
      u_long never_waits = 1;
      ioctlsocket(host_->get(), FIONBIO, &never_waits);
      ++connections_;
      return {};
    }
    if (host_ && most == 0)
      std::this_thread::sleep_for(std::chrono::ceil<std::chrono::milliseconds>(timeout));
    if (!host_ || most == 0 || !host_->readable(timeout)) return {};
    Bytes bytes(std::min<std::size_t>(most, 4096));
    bytes.resize(std::max(0, recv(host_->get(), reinterpret_cast<char*>(bytes.data()),
                                  static_cast<int>(bytes.size()), 0)));
    if (bytes.empty()) host_.reset();
    return bytes;
  }

  std::size_t write(ByteView bytes) override {
    if (!host_) return bytes.size();
    return std::max(0,
                    send(host_->get(), as_text(bytes).data(), static_cast<int>(bytes.size()), 0));
  }

  [[nodiscard]] std::optional<int> host_baud() const override { return std::nullopt; }
  [[nodiscard]] unsigned connections() const override { return connections_; }

 private:
  os::FineWaits fine_waits_;
  Socket server_{socket(AF_INET, SOCK_STREAM, 0)};
  std::optional<Socket> host_;
  sockaddr_in address_{};
  unsigned connections_ = 0;
};

}  // namespace

std::unique_ptr<HostSocket> open_pty(const Path& /*link*/) {
  throw UsageError("Windows has no pseudo-terminals",
                   "give --listen PORT, and reach the display at tcp://127.0.0.1:PORT");
}

std::unique_ptr<HostSocket> listen_on(int port) {
  WSADATA details{};
  WSAStartup(MAKEWORD(2, 2), &details);
  return std::make_unique<WinsockListener>(port);
}

}  // namespace edipc::sim
