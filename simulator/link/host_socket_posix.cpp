#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <array>

#include "simulator/link/host_socket.h"
#include "support/error.h"
#include "support/os/descriptor.h"

namespace edipc::sim {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view what) {
  throw LinkError(fmt::format("cannot {}: {}", what, system_cause()));
}

/// Only sleeps if no bytes are wanted.
bool readable(const Descriptor& file, Duration timeout, std::size_t bytes_wanted = 1) {
  pollfd entry{bytes_wanted > 0 ? file.get() : -1, POLLIN, 0};
  const timespec time{timeout / 1s, (timeout % 1s).count()};
  return ::ppoll(&entry, 1, &time, nullptr) > 0;
}

Bytes read_some(const Descriptor& file, std::size_t most) {
  Bytes bytes(std::min<std::size_t>(most, 4096));
  bytes.resize(std::max<ssize_t>(::read(file.get(), bytes.data(), bytes.size()), 0));
  return bytes;
}

class Pty final : public HostSocket {
 public:
  explicit Pty(Path link)
      : master_(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)),
        link_(std::move(link)) {
    std::array<char, 128> name{};
    if (::unlockpt(master_.get()) != 0 ||
        ::ptsname_r(master_.get(), name.data(), name.size()) != 0) {
      fail("open a pseudo-terminal");
    }
    terminal_ = name.data();
    // Held open, so that hosts can come and go.
    slave_ = Descriptor(::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    termios mode{};
    ::tcgetattr(slave_.get(), &mode);
    ::cfmakeraw(&mode);
    ::tcsetattr(slave_.get(), TCSANOW, &mode);
    std::error_code error;
    // Only the link that an earlier display left behind is replaced.
    if (fs::read_symlink(link_, error).parent_path() == terminal_.parent_path())
      fs::remove(link_, error);
    fs::create_symlink(terminal_, link_, error);
    if (error)
      throw LinkError(fmt::format("cannot make the link {}: {}", link_.string(), error.message()),
                      "choose another name");
  }
  ~Pty() override {
    std::error_code error;
    if (fs::read_symlink(link_, error) == terminal_) fs::remove(link_, error);
  }

  [[nodiscard]] std::string name() const override { return link_.string(); }

  Bytes read(std::size_t most, Duration timeout) override {
    if (readable(master_, timeout, most)) return read_some(master_, most);
    // A real port forgets that a killed host had it exclusively; one that we hold open would not.
    ::ioctl(slave_.get(), TIOCNXCL);
    return {};
  }

  std::size_t write(ByteView bytes) override {
    return std::max<ssize_t>(::write(master_.get(), bytes.data(), bytes.size()), 0);
  }

  [[nodiscard]] std::optional<int> host_baud() const override {
    constexpr std::array<std::pair<speed_t, int>, 9> kRates = {{{B1200, 1200},
                                                                {B2400, 2400},
                                                                {B4800, 4800},
                                                                {B9600, 9600},
                                                                {B19200, 19200},
                                                                {B38400, 38400},
                                                                {B57600, 57600},
                                                                {B115200, 115200},
                                                                {B230400, 230400}}};
    termios mode{};
    ::tcgetattr(slave_.get(), &mode);
    for (const auto& [speed, baud] : kRates) {
      if (::cfgetospeed(&mode) == speed) return baud;
    }
    return 0;
  }

  [[nodiscard]] std::optional<bool> host_handshake() const override {
    termios mode{};
    ::tcgetattr(slave_.get(), &mode);
    return (mode.c_cflag & CRTSCTS) != 0;
  }

 private:
  Descriptor master_;
  Descriptor slave_;
  Path link_;
  Path terminal_;
};

class Listener final : public HostSocket {
 public:
  explicit Listener(int port) : server_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    sockaddr_in address{
        AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t length = sizeof address;
    enable(server_, SOL_SOCKET, SO_REUSEADDR);
    if (::bind(server_.get(), generic, length) != 0 || ::listen(server_.get(), 1) != 0) {
      fail(fmt::format("listen on port {}", port));
    }
    ::getsockname(server_.get(), generic, &length);
    port_ = ntohs(address.sin_port);
  }

  [[nodiscard]] std::string name() const override {
    return fmt::format("tcp://127.0.0.1:{}", port_);
  }

  Bytes read(std::size_t most, Duration timeout) override {
    if (host_.get() < 0) {
      if (readable(server_, timeout)) {
        host_ =
            Descriptor(::accept4(server_.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
        enable(host_, IPPROTO_TCP, TCP_NODELAY);
        ++connections_;
      }
      return {};
    }
    if (!readable(host_, timeout, most)) return {};
    Bytes bytes = read_some(host_, most);
    if (bytes.empty()) host_.close();
    return bytes;
  }

  std::size_t write(ByteView bytes) override {
    if (host_.get() < 0) return bytes.size();
    return std::max<ssize_t>(::send(host_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL), 0);
  }

  [[nodiscard]] std::optional<int> host_baud() const override { return std::nullopt; }

  [[nodiscard]] unsigned connections() const override { return connections_; }

 private:
  static void enable(const Descriptor& socket, int level, int option) {
    const int on = 1;
    ::setsockopt(socket.get(), level, option, &on, sizeof on);
  }

  Descriptor server_;
  Descriptor host_;
  int port_ = 0;
  unsigned connections_ = 0;
};

}  // namespace

std::unique_ptr<HostSocket> open_pty(const Path& link) { return std::make_unique<Pty>(link); }

std::unique_ptr<HostSocket> listen_on(int port) { return std::make_unique<Listener>(port); }

}  // namespace edipc::sim
