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
constexpr Duration kLongestErase = 7s;
constexpr std::size_t kReportBytes = 6;
constexpr Duration kFrameTimeoutUnit = 10ms;
constexpr Duration kEndOfAnswer = 20ms;

Bytes make_frame(std::uint8_t start, ByteView data) {
  Bytes frame{start, static_cast<std::uint8_t>(data.size())};
  append(frame, data);
  append_le(frame, std::accumulate(frame.begin(), frame.end(), 0U), 1);
  return frame;
}

Bytes buffer_request() { return make_frame(kDc2, as_bytes("I")); }

bool ends_in_buffer_report(ByteView answer) {
  if (answer.size() < kReportBytes) return false;
  const ByteView report = answer.last(kReportBytes);
  return report[0] == kAck &&
         std::ranges::equal(report.subspan(1), make_frame(kDc2, report.subspan(3, 2)));
}

Bytes addressing(int address, bool selected) {
  return {'A', static_cast<std::uint8_t>(selected ? 'S' : 'D'), static_cast<std::uint8_t>(address)};
}

}  // namespace

bool SmallProtocol::detect(std::optional<int> address, Duration patience) {
  if (wire_.port().kind() == Port::Kind::kBus) {
    try {
      room();
      return true;
    } catch (const Hiccup&) {
      return false;
    }
  }
  if (address && !select(*address, true, patience)) return false;
  if (!wire_.probe(buffer_request(), patience, ends_in_buffer_report)) return false;
  last_heard_ = wire_.port().now();
  return true;
}

// The request travels as the data of a #SB. With the protocol on, the display skips the four bytes
// before the packet (assumed); with it off, it sends the packet back.
SmallProtocol::Heard SmallProtocol::detect_either(Duration patience) {
  const Bytes request = buffer_request();
  Bytes knock{kEscape, 'S', 'B', static_cast<std::uint8_t>(request.size())};
  append(knock, request);
  Heard heard = Heard::kNothing;
  wire_.probe(knock, patience, [&](ByteView answer) {
    const std::string_view text = as_text(answer);
    const bool returned = text.find(as_text(request)) != std::string_view::npos &&
                          text.find(as_text(knock).substr(3)) == std::string_view::npos;
    if (returned) heard = Heard::kPlainBytes;
    if (ends_in_buffer_report(answer)) heard = Heard::kProtocol;
    return heard != Heard::kNothing;
  });
  if (heard == Heard::kProtocol) last_heard_ = wire_.port().now();
  return heard;
}

std::optional<std::uint8_t> SmallProtocol::read_first_byte(Duration patience) {
  Port& port = wire_.port();
  for (const Duration limit = port.now() + patience;; port.sleep(1ms)) {
    const Bytes byte = wire_.read(1, patience);
    if (!byte.empty() && (byte[0] != kBusIdle || port.kind() != Port::Kind::kBus)) return byte[0];
    if (byte.empty() || port.now() >= limit) return std::nullopt;
  }
}

// A display that was only slow still answers the packet, ahead of the report that is asked for
// here.
std::uint8_t SmallProtocol::ask_after_silence() {
  constexpr const char* kUnanswered = "a packet was not answered";
  if (wire_.port().kind() == Port::Kind::kBus) throw Hiccup(kUnanswered);
  wire_.write(buffer_request());
  Bytes answer;
  for (Duration patience = kLongestErase; !ends_in_buffer_report(answer); patience = timeout_) {
    const Bytes byte = wire_.read(1, patience);
    if (byte.empty() || answer.size() > kReportBytes) throw Hiccup(kUnanswered);
    append(answer, byte);
  }
  last_heard_ = wire_.port().now();
  if (answer.size() == kReportBytes) throw Hiccup(kUnanswered, true);
  return answer[0];
}

bool SmallProtocol::transmit(std::uint8_t start, ByteView data) {
  // What came since the last answer may be the true answer, and that one noise.
  if (!wire_.read_some({}).empty()) throw Hiccup("bytes came that answer nothing");
  wire_.write(make_frame(start, data));
  const Duration sent = wire_.port().now();
  // Nothing may be sent before the frame timeout is over anyway, so a late answer costs nothing.
  const std::optional<std::uint8_t> prompt = read_first_byte(timeout_ + frame_timeout);
  const std::uint8_t answer = prompt ? *prompt : ask_after_silence();
  if (answer != kAck && answer != kNak) throw Hiccup("a packet's answer was damaged");
  const Duration now = wire_.port().now();
  const Duration usual = wire_time(data.size() + 4, wire_.baud()) + wire_.round_trip();
  if (now - sent > usual + 100ms) counts_.waited += now - sent - usual;
  if (answer == kAck) last_heard_ = now;
  return answer == kAck;
}

void SmallProtocol::send(ByteView data, Duration longest_busy) {
  Port& port = wire_.port();
  const Duration limit = port.now() + longest_busy;
  int damaged = 0;
  Duration pause = 1ms;
  for (bool had_room = false; !transmit(kDc1, data);) {
    ++counts_.refused;
    counts_.damaged += had_room ? 1 : 0;
    if (had_room && ++damaged > 4 * kMostRepeats && port.now() > limit)
      throw Hiccup("every copy of a packet arrived damaged");
    const Duration start = port.now();
    // Asking for the room also shows that the NAK was no noise in front of an ACK.
    do {
      if (port.now() > limit && !had_room) throw StaysBusy();
      port.sleep(pause);
      pause = std::min<Duration>(2 * pause, 100ms);
      had_room = room() >= data.size();
    } while (!had_room && pause < 100ms);
    counts_.waited += port.now() - start;
  }
}

void SmallProtocol::request(ByteView data) {
  for (int attempt = 0; attempt < kMostRepeats; ++attempt) {
    if (transmit(kDc2, data)) return;
    ++counts_.damaged;
    if (!wire_.read_some(kEndOfAnswer).empty()) break;
  }
  throw Hiccup("a request was refused");
}

std::optional<Bytes> SmallProtocol::read_frame(std::uint8_t start) {
  if (read_first_byte(timeout_) != start) return std::nullopt;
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

std::size_t SmallProtocol::room() { return request_answer('I', kDc2, 2)[1]; }

SmallProtocol::Settings SmallProtocol::settings() {
  const Bytes answer = request_answer('P', kDc2, 3);
  return {answer[0], answer[1], answer[2] * kFrameTimeoutUnit};
}

void SmallProtocol::configure(std::size_t reply_packet, Duration new_timeout) {
  request(Bytes{'D', static_cast<std::uint8_t>(reply_packet),
                static_cast<std::uint8_t>(new_timeout / kFrameTimeoutUnit)});
  frame_timeout = new_timeout;
}

bool SmallProtocol::select(int address, bool selected, Duration patience) {
  if (wire_.port().kind() == Port::Kind::kBus) return true;
  return wire_.probe(make_frame(kDc2, addressing(address, selected)), patience,
                     [](ByteView answer) { return answer.size() == 1 && answer[0] == kAck; });
}

}  // namespace edipc
