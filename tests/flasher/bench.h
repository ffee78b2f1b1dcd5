// A flasher wired to a virtual display, on a clock of their own.
#pragma once

#include <deque>

#include "flasher/programmer.h"
#include "simulator/link/serial_end.h"

namespace edipc::test {

/// A virtual display on the end of a serial port, all on the display's clock.
class Bench : public Port {
 public:
  explicit Bench(std::string_view model = "eDIPTFT43", const sim::LineOptions& line = {},
                 const sim::DisplayOptions& options = {})
      : display(require_device(model), options), end(display, line) {}

  [[nodiscard]] Kind kind() const override { return Kind::kSerial; }
  [[nodiscard]] Duration now() const override { return display.now(); }
  void sleep(Duration time) override { display.advance(time); }
  void set_baud(int baud) override { host_baud_ = baud; }
  void set_handshake(bool on) override { handshake = on; }

  void write(ByteView bytes) override {
    written += bytes.size();
    sleep(wire_time(bytes.size(), host_baud_));
    if (host_baud_ != display_baud || written >= cut_after) return;
    Bytes passed = to_bytes(bytes);
    if (tamper) tamper(passed);
    for (ByteView rest = passed; !rest.empty();) {
      // Handshake lines hold back what has no room.
      while (handshake && end.room() == 0) sleep(1ms);
      const std::size_t count = handshake ? std::min(rest.size(), end.room()) : rest.size();
      end.receive(rest.first(count));
      rest = rest.subspan(count);
    }
  }

  Bytes read(std::size_t most, Duration timeout) override {
    const Duration limit = now() + timeout;
    fetch();
    for (Duration step = 1ms; arrived_.empty() && now() < limit;
         step = std::min<Duration>(2 * step, 50ms)) {
      sleep(std::min(step, limit - now()));
      fetch();
    }
    const auto last =
        arrived_.begin() + static_cast<std::ptrdiff_t>(std::min(most, arrived_.size()));
    Bytes bytes(arrived_.begin(), last);
    arrived_.erase(arrived_.begin(), last);
    return bytes;
  }

  FlashReport flash(const FlashJob& job, const LinkOptions& options = {}) {
    Connection connection(*this, options);
    FlashReport report;
    edipc::flash(connection, job, report);
    return report;
  }

  sim::Display display;
  sim::SerialEnd end;
  int display_baud = 115200;
  bool handshake = false;
  std::size_t written = 0;
  /// The cable is pulled once so many bytes are written.
  std::size_t cut_after = SIZE_MAX;
  /// May change the host's bytes on their way.
  std::function<void(Bytes&)> tamper;
  std::function<void(Bytes&)> tamper_with_answers;
  /// Added to each answer.
  Duration latency{};

 private:
  void fetch() {
    Bytes output = end.take_output();
    if (tamper_with_answers) tamper_with_answers(output);
    if (!output.empty()) on_the_way_.emplace_back(now() + latency, std::move(output));
    for (; !on_the_way_.empty() && on_the_way_.front().first <= now(); on_the_way_.pop_front()) {
      for (const std::uint8_t byte : on_the_way_.front().second) arrived_.push_back(byte);
    }
  }

  int host_baud_ = 0;
  std::deque<std::pair<Duration, Bytes>> on_the_way_;
  std::deque<std::uint8_t> arrived_;
};

}  // namespace edipc::test
