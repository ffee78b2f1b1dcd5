// Runs a virtual display on the real clock.
#pragma once

#include <deque>
#include <mutex>

#include "simulator/link/host_socket.h"
#include "simulator/link/serial_end.h"

namespace edipc::sim {

/// A display that keeps up with the real clock, and that a host and a web page can share.
class LiveDisplay {
 public:
  /// With a `baud` above 0, bytes take their time on the line, and a host at another rate is not
  /// understood. `socket` may be null.
  LiveDisplay(std::unique_ptr<Display> display, std::unique_ptr<HostSocket> socket,
              const LineOptions& line, int baud);

  /// Serves the host for a few milliseconds. Only one thread may call this.
  void serve();

  /// Runs `work(display)` at the present time, from any thread.
  template <typename Work>
  auto use(const Work& work) {
    const std::lock_guard lock(mutex_);
    catch_up(steady_now());
    return work(*display_);
  }
  void replace(std::unique_ptr<Display> display);
  [[nodiscard]] bool has_host_socket() const { return socket_ != nullptr; }

 private:
  struct Chunk {
    Duration due;
    Bytes bytes;
  };

  void catch_up(Duration time);
  void listen(Duration timeout);
  void deliver();
  void queue_output(Duration time);

  std::mutex mutex_;
  std::unique_ptr<Display> display_;
  std::unique_ptr<SerialEnd> end_;
  /// The real time at which the display's clock read 0.
  Duration epoch_{};

  std::unique_ptr<HostSocket> socket_;
  LineOptions line_;
  int baud_;
  std::deque<Chunk> incoming_;
  std::deque<Chunk> outgoing_;
};

}  // namespace edipc::sim
