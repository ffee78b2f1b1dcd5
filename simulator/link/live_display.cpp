#include "simulator/link/live_display.h"

#include <thread>

namespace edipc::sim {
namespace {

constexpr Duration kTick = 5ms;
/// Sleeping overshoots by about this, which would slow a paced line down.
constexpr Duration kWakeEarly = 150us;
/// A line that is not paced is far quicker than a real one, so its bytes may wait this long for
/// room.
constexpr Duration kUnpacedGrace = 50ms;
constexpr std::size_t kChunkBytes = 258;
constexpr std::size_t kMostChunks = 4096;

}  // namespace

LiveDisplay::LiveDisplay(std::unique_ptr<Display> display, std::unique_ptr<HostSocket> socket,
                         const LineOptions& line, const Cable& cable)
    : socket_(std::move(socket)), line_(line), cable_(cable) {
  replace(std::move(display));
}

void LiveDisplay::replace(std::unique_ptr<Display> display) {
  const std::lock_guard lock(mutex_);
  end_ = std::make_unique<SerialEnd>(*display, line_);
  epoch_ = steady_now() - display->now();
  display_ = std::move(display);
}

void LiveDisplay::add_neighbour(std::unique_ptr<Display> display, int address) {
  const std::lock_guard lock(mutex_);
  LineOptions line = line_;
  line.address = address;
  // The adapter echoes once, however many displays there are.
  line.echo = false;
  auto end = std::make_unique<SerialEnd>(*display, line);
  neighbours_.push_back({std::move(display), std::move(end)});
}

void LiveDisplay::catch_up(Duration time) {
  const Duration step = std::max(time - epoch_ - display_->now(), Duration());
  display_->advance(step);
  for (const Neighbour& neighbour : neighbours_) neighbour.display->advance(step);
}

// Only handshake lines hold bytes back. An eDIP has none of its own.
std::size_t LiveDisplay::deliverable(const Chunk& chunk, Duration now) const {
  const bool held_back = cable_.handshake && socket_->host_handshake().value_or(
                                                 display_->device().link.packet_bytes == 0);
  const bool may_wait = held_back || (cable_.baud == 0 && now < chunk.due + kUnpacedGrace);
  return may_wait ? std::min(chunk.bytes.size(), end_->room()) : chunk.bytes.size();
}

void LiveDisplay::serve() {
  if (!socket_) return std::this_thread::sleep_for(kTick);
  const Duration now = steady_now();
  Duration wake = now + kTick;
  for (const auto* queue : {&incoming_, &outgoing_}) {
    if (queue->empty()) continue;
    // What is overdue waits for room, not for the clock.
    const Duration due = queue->front().due;
    const bool is_overdue = due < now - 1ms;
    wake = std::min(wake, is_overdue ? now + 1ms : due - kWakeEarly);
  }
  listen(std::max(wake - now, Duration()));
  deliver();
  while (!outgoing_.empty() && outgoing_.front().due <= steady_now()) {
    Bytes& bytes = outgoing_.front().bytes;
    bytes.erase(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(socket_->write(bytes)));
    if (!bytes.empty()) break;
    outgoing_.pop_front();
  }
}

void LiveDisplay::listen(Duration timeout) {
  Bytes bytes = socket_->read(incoming_.size() < 2 ? kChunkBytes : 0, timeout);
  if (bytes.empty() ||
      (cable_.baud > 0 && socket_->host_baud().value_or(cable_.baud) != cable_.baud))
    return;
  const Duration start =
      incoming_.empty() ? steady_now() : std::max(incoming_.back().due, steady_now());
  incoming_.push_back({start + wire_time(bytes.size(), cable_.baud), std::move(bytes)});
}

void LiveDisplay::deliver() {
  const std::lock_guard lock(mutex_);
  const Duration now = steady_now();
  catch_up(now);
  while (!incoming_.empty() && incoming_.front().due <= now) {
    auto& [due, bytes] = incoming_.front();
    const std::size_t count =
        bytes.size() <= end_->room() ? bytes.size() : deliverable(incoming_.front(), now);
    if (count == 0) break;
    end_->receive(ByteView(bytes).first(count));
    for (const Neighbour& neighbour : neighbours_)
      neighbour.end->receive(ByteView(bytes).first(count));
    queue_output(due);
    bytes.erase(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(count));
    if (bytes.empty()) incoming_.pop_front();
  }
  queue_output(now);
}

void LiveDisplay::queue_output(Duration time) {
  Bytes output = end_->take_output();
  for (const Neighbour& neighbour : neighbours_) append(output, neighbour.end->take_output());
  time += cable_.latency;
  for (ByteView rest = output; !rest.empty() && outgoing_.size() < kMostChunks;) {
    const ByteView chunk = rest.first(std::min(rest.size(), kChunkBytes));
    if (!outgoing_.empty()) time = std::max(time, outgoing_.back().due);
    outgoing_.push_back({time + wire_time(chunk.size(), cable_.baud), to_bytes(chunk)});
    rest = rest.subspan(chunk.size());
  }
}

}  // namespace edipc::sim
