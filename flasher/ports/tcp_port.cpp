#include <fmt/core.h>

#include <asio/ip/tcp.hpp>

#include "flasher/ports/asio_port.h"
#include "support/os/fine_waits.h"

namespace edipc {
namespace {

constexpr Duration kConnectTimeout = 10s;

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
                      "check that the serial server runs, and its port number");
    }
    stream_.set_option(asio::ip::tcp::no_delay(true), error);
  }

  [[nodiscard]] Kind kind() const override { return Kind::kNetwork; }

 private:
  os::FineWaits fine_waits_;
};

}  // namespace

std::unique_ptr<Port> open_tcp_port(const std::string& host, const std::string& service) {
  return std::make_unique<TcpPort>(host, service);
}

}  // namespace edipc
