// Reading and writing with timeouts, for serial and network ports.
#pragma once

#include <asio/io_context.hpp>
#include <asio/write.hpp>
#include <optional>

#include "flasher/ports/port.h"
#include "support/error.h"

namespace edipc {

template <typename Stream>
class AsioPort : public Port {
 public:
  void write(ByteView bytes) override {
    while (!bytes.empty()) {
      const auto buffer = asio::buffer(bytes.data(), std::min(bytes.size(), kWritePiece));
      const auto start = [&](const auto& done) { asio::async_write(stream_, buffer, done); };
      stalled_ = run(start, write_timeout(baud_)) < buffer.size();
      if (stalled_) refuse_stalled_port();
      bytes = bytes.subspan(buffer.size());
    }
  }

  Bytes read(std::size_t most, Duration timeout) override {
    Bytes bytes(std::min<std::size_t>(most, 4096));
    const auto start = [&](const auto& done) {
      stream_.async_read_some(asio::buffer(bytes), done);
    };
    bytes.resize(run(start, timeout));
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
    if (error && error != asio::error::operation_aborted) refuse_lost_port(error.message());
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

}  // namespace edipc
