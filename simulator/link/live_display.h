// Runs a virtual display on the real clock.
#pragma once

#include <deque>
#include <mutex>

#include "simulator/link/host_socket.h"
#include "simulator/link/serial_end.h"

namespace edipc::sim {

/// What lies between the host and the display.
struct Cable {
  /// Above 0, bytes take their time on the line, and a host at another rate is not understood.
  int baud = 0;
  /// Added to each answer, as by a slow bridge.
  Duration latency{};
  /// False if it has no RTS/CTS lines.
  bool handshake = true;
};

/// A display that keeps up with the real clock, and that a host and a web page can share.
class LiveDisplay {
 public:
  /// `socket` may be null.
  LiveDisplay(std::unique_ptr<Display> display, std::unique_ptr<HostSocket> socket,
              const LineOptions& line, const Cable& cable);

  /// Puts one more display on the same RS-485 bus.
  void add_neighbour(std::unique_ptr<Display> display, int address);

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

  struct Neighbour {
    std::unique_ptr<Display> display;
    std::unique_ptr<SerialEnd> end;
  };

  [[nodiscard]] std::size_t deliverable(const Chunk& chunk, Duration now) const;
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
  Cable cable_;
  std::vector<Neighbour> neighbours_;
  std::deque<Chunk> incoming_;
  std::deque<Chunk> outgoing_;
};

}  // namespace edipc::sim
