// Usage: edipc_rate_benchmark EDIPC FILE.DF [BAUD]
//
// The share of the line rate that `edipc flash` reaches against a display that is never late, and
// how soon each packet follows an ACK. It needs an idle machine.
#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "simulator/link/host_socket.h"
#include "simulator/link/serial_end.h"
#include "support/os/child.h"
#include "support/text.h"

namespace {

using namespace edipc;

constexpr std::size_t kFullPacket = 258;

struct Timing {
  /// From each ACK of a full packet to the start of the next packet.
  std::vector<Duration> turnarounds;
  std::string record;
};

void spin_until(Duration time) {
  std::this_thread::sleep_for(time - steady_now() - 1ms);
  while (steady_now() < time) {
  }
}

Timing serve_one_flash(const char* program, const char* file, int baud) {
  const std::unique_ptr<sim::HostSocket> socket = sim::open_pty("rate-benchmark-port");
  sim::Display display(require_device("eDIPTFT43"));
  sim::SerialEnd end(display, {});
  os::Child flasher(
      {.line = R"("$EDIPC" flash "$FILE" -p rate-benchmark-port -b $BAUD --json)",
       .environment = {{"EDIPC", program}, {"FILE", file}, {"BAUD", std::to_string(baud)}},
       .output = os::ChildCommand::Output::kKept});
  Timing timing;
  const Duration epoch = steady_now();
  std::optional<Duration> acknowledged;
  for (;;) {
    const Bytes bytes = socket->read(kFullPacket, 5ms);
    const Duration arrival = steady_now();
    if (bytes.empty() && !acknowledged && flasher.poll()) break;
    if (bytes.empty()) continue;
    if (acknowledged) timing.turnarounds.push_back(arrival - *acknowledged);

    // The display's own work is done while the bytes would still be on the line.
    const Duration complete = arrival + wire_time(bytes.size(), baud);
    display.advance(std::max(complete - epoch - display.now(), Duration()));
    end.receive(bytes);
    const Bytes answer = end.take_output();
    spin_until(complete + wire_time(answer.size(), baud));
    acknowledged.reset();
    if (bytes.size() == kFullPacket) acknowledged = steady_now();
    socket->write(answer);
  }
  timing.record = flasher.output();
  return timing;
}

double number_in(const std::string& record, const std::string& field) {
  return std::stod(record.substr(record.find('"' + field + "\":") + field.size() + 3));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const int baud = parse_int(argc > 3 ? argv[3] : "").value_or(230'400);
  Timing timing = serve_one_flash(argv[1], argv[2], baud);
  if (timing.turnarounds.empty()) return 1;
  std::ranges::sort(timing.turnarounds);
  const double bytes_per_second =
      number_in(timing.record, "bytes_sent") / number_in(timing.record, "sending_seconds");
  fmt::print(
      "{} baud, punctual display: {:.1f} % of the line rate; the next packet follows an ACK "
      "after {} us at the median\n",
      baud, 1000 * bytes_per_second / baud,
      timing.turnarounds[timing.turnarounds.size() / 2] / 1us);
}
