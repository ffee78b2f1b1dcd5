#include "flasher/small_protocol.h"

#include <numeric>

#include "support/error.h"

namespace edipc {
namespace {

constexpr std::uint8_t kDc1 = 0x11;
constexpr std::uint8_t kDc2 = 0x12;
constexpr std::uint8_t kAck = 0x06;
constexpr std::uint8_t kNak = 0x15;
constexpr std::uint8_t kBusIdle = 0xFF;
constexpr int kMostRepeats = 4;
constexpr Duration kLongestBusy = 20s;
constexpr Duration kFrameTimeoutUnit = 10ms;
constexpr Duration kEndOfAnswer = 20ms;

Bytes make_frame(std::uint8_t start, ByteView data) {
  Bytes frame{start, static_cast<std::uint8_t>(data.size())};
  append(frame, data);
  append_le(frame, std::accumulate(frame.begin(), frame.end(), 0U), 1);
  return frame;
}

Bytes addressing(int address, bool selected) {
  return {'A', static_cast<std::uint8_t>(selected ? 'S' : 'D'), static_cast<std::uint8_t>(address)};
}

}  // namespace

bool SmallProtocol::detect(std::optional<int> address) {
  if (wire_.port().kind() == Port::Kind::kBus) {
    try {
      buffers();
      return true;
    } catch (const Hiccup&) {
      return false;
    }
  }
  const auto is_ack = [](ByteView answer) { return answer.size() == 1 && answer[0] == kAck; };
  const auto is_buffer_report = [](ByteView answer) {
    return answer.size() == 6 && answer[0] == kAck &&
           std::ranges::equal(answer.subspan(1), make_frame(kDc2, answer.subspan(3, 2)));
  };
  if (address && !wire_.probe(make_frame(kDc2, addressing(*address, true)), timeout_ / 4, is_ack))
    return false;
  // Without the protocol a display prints what it gets, so the first knock is all control codes.
  const auto is_answer = [](ByteView answer) {
    return answer.size() == 1 && (answer[0] == kAck || answer[0] == kNak);
  };
  if (!address && !wire_.probe(make_frame(kDc1, Bytes{0}), timeout_ / 4, is_answer)) return false;
  if (!wire_.probe(make_frame(kDc2, as_bytes("I")), timeout_ / 4, is_buffer_report)) return false;
  last_heard_ = wire_.port().now();
  return true;
}

std::optional<std::uint8_t> SmallProtocol::read_first_byte() {
  Port& port = wire_.port();
  for (const Duration limit = port.now() + timeout_;; port.sleep(1ms)) {
    const Bytes byte = wire_.read(1, timeout_);
    if (!byte.empty() && (byte[0] != kBusIdle || port.kind() != Port::Kind::kBus)) return byte[0];
    if (byte.empty() || port.now() >= limit) return std::nullopt;
  }
}

bool SmallProtocol::transmit(std::uint8_t start, ByteView data) {
  // What came since the last answer may be the true answer, and that one noise.
  if (!wire_.read_some({}).empty()) throw Hiccup("bytes came that answer nothing");
  wire_.write(make_frame(start, data));
  const std::optional<std::uint8_t> answer = read_first_byte();
  if (!answer) throw Hiccup("a packet was not answered");
  if (*answer != kAck && *answer != kNak) throw Hiccup("a packet's answer was damaged");
  if (*answer == kAck) last_heard_ = wire_.port().now();
  refusals_ += *answer == kNak ? 1 : 0;
  return *answer == kAck;
}

void SmallProtocol::send(ByteView data) {
  Port& port = wire_.port();
  const Duration limit = port.now() + kLongestBusy;
  for (Duration pause = 1ms; !transmit(kDc1, data);) {
    // Asking for the room also shows that the NAK was no noise in front of an ACK.
    do {
      if (port.now() > limit) {
        throw LinkError("the display has refused the same packet for 20 s",
                        "if a macro keeps it busy, power it up with pin DPOM low");
      }
      port.sleep(pause);
      pause = std::min<Duration>(2 * pause, 100ms);
    } while (buffers().room < data.size() && pause < 100ms);
  }
}

void SmallProtocol::request(ByteView data) {
  for (int attempt = 0; attempt < kMostRepeats; ++attempt) {
    if (transmit(kDc2, data)) return;
    if (!wire_.read_some(kEndOfAnswer).empty()) break;
  }
  throw Hiccup("a request was refused");
}

std::optional<Bytes> SmallProtocol::read_frame(std::uint8_t start) {
  if (read_first_byte() != start) return std::nullopt;
  const Bytes length = wire_.read(1, timeout_);
  if (length.empty()) return std::nullopt;
  Bytes data = wire_.read(length[0] + 1U, timeout_);
  if (data.size() != length[0] + 1U) return std::nullopt;
  const std::uint8_t sum = data.back();
  data.pop_back();
  return make_frame(start, data).back() == sum ? std::optional(data) : std::nullopt;
}

Bytes SmallProtocol::request_answer(char letter, std::uint8_t start,
                                    std::optional<std::size_t> length) {
  request(Bytes{static_cast<std::uint8_t>(letter)});
  for (int attempt = 0; attempt < kMostRepeats; ++attempt) {
    std::optional<Bytes> answer = read_frame(start);
    if (answer && answer->size() == length.value_or(answer->size())) return std::move(*answer);
    // Only the send buffer is worth asking for again; the other answers serve to prove the line.
    if (length) break;
    wire_.await_silence(kEndOfAnswer);
    request(as_bytes("R"));
  }
  throw Hiccup("an answer was damaged");
}

Bytes SmallProtocol::fetch() { return request_answer('S', kDc1, std::nullopt); }

SmallProtocol::Buffers SmallProtocol::buffers() {
  const Bytes answer = request_answer('I', kDc2, 2);
  return {answer[0], answer[1]};
}

SmallProtocol::Settings SmallProtocol::settings() {
  const Bytes answer = request_answer('P', kDc2, 3);
  return {answer[0], answer[1], answer[2] * kFrameTimeoutUnit};
}

void SmallProtocol::configure(std::size_t reply_packet, Duration frame_timeout) {
  request(Bytes{'D', static_cast<std::uint8_t>(reply_packet),
                static_cast<std::uint8_t>(frame_timeout / kFrameTimeoutUnit)});
}

void SmallProtocol::select(int address, bool selected) { request(addressing(address, selected)); }

}  // namespace edipc
