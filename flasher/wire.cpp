#include "flasher/wire.h"

#include <algorithm>
#include <utility>

namespace edipc {
namespace {

constexpr std::size_t kMostAtOnce = 4096;
constexpr Duration kEchoTimeout = 500ms;
constexpr Duration kLookForCancelling = 100ms;

}  // namespace

void Wire::set_baud(int baud) {
  if (port_.kind() == Port::Kind::kSerial) port_.set_baud(baud);
  baud_ = baud;
}

void Wire::put(ByteView bytes) {
  if (cancelled_ && cancelled_()) throw Interrupted();
  if (trace_) trace_('>', bytes);
  sent_by_ = std::max(sent_by_, port_.now()) + wire_time(bytes.size(), baud_);
  port_.write(bytes);
}

Bytes Wire::get(std::size_t most, Duration timeout) {
  if (!unread_.empty()) {
    Bytes bytes = to_bytes(ByteView(unread_).first(std::min(most, unread_.size())));
    unread_.erase(unread_.begin(), unread_.begin() + std::ssize(bytes));
    return bytes;
  }
  if (timeout > Duration()) timeout += std::max(sent_by_ - port_.now(), Duration());
  Bytes bytes;
  do {
    if (cancelled_ && cancelled_()) throw Interrupted();
    const Duration slice = cancelled_ ? std::min(timeout, kLookForCancelling) : timeout;
    bytes = port_.read(most, slice);
    timeout -= slice;
  } while (bytes.empty() && timeout > Duration());
  if (bytes.empty()) return bytes;
  if (trace_) trace_('<', bytes);
  // An answer shows that the line is quicker than reckoned, as a pseudo-terminal is.
  sent_by_ = {};
  return bytes;
}

void Wire::write(ByteView bytes) {
  if (!echoes_) return put(bytes);
  // What has come already is no echo, and is kept for the next read.
  Bytes earlier = std::exchange(unread_, {});
  append(earlier, read_some({}));
  put(bytes);
  if (!std::ranges::equal(read(bytes.size(), kEchoTimeout + round_trip_), bytes)) {
    throw Hiccup("the adapter's echo differs from what was sent");
  }
  unread_ = std::move(earlier);
}

Bytes Wire::read(std::size_t count, Duration timeout) {
  Bytes bytes;
  while (bytes.size() < count) {
    const Bytes more = get(count - bytes.size(), timeout + wire_time(count, baud_));
    if (more.empty()) break;
    append(bytes, more);
  }
  return bytes;
}

Bytes Wire::read_some(Duration timeout) {
  return port_.kind() == Port::Kind::kBus ? Bytes() : get(kMostAtOnce, timeout);
}

void Wire::await_silence(Duration time) {
  if (port_.kind() == Port::Kind::kBus) return port_.sleep(time);
  for (const Duration limit = port_.now() + time + 1s;
       !read_some(time).empty() && port_.now() < limit;) {
  }
}

bool Wire::probe(ByteView bytes, Duration timeout, const std::function<bool(ByteView)>& done) {
  read_some({});
  const Duration start = port_.now();
  put(bytes);
  Bytes answer;
  for (const Duration limit = std::max(sent_by_, port_.now()) + 2 * timeout; port_.now() < limit;) {
    const Bytes more = read_some(timeout);
    if (more.empty()) break;
    append(answer, more);
    const bool echoed = as_text(answer).starts_with(as_text(bytes));
    if (done(ByteView(answer).subspan(echoed ? bytes.size() : 0))) {
      echoes_ = echoed;
      round_trip_ = port_.now() - start;
      return true;
    }
  }
  sent_by_ = {};
  return false;
}

}  // namespace edipc
