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
constexpr int kSelectedAtPowerOn = 7;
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

/// The data of the report that ends `answer`, if it has so many bytes and follows an ACK.
std::optional<ByteView> report_at_end(ByteView answer, std::size_t data_bytes) {
  constexpr std::size_t kAckAndFraming = 4;
  if (answer.size() < data_bytes + kAckAndFraming) return std::nullopt;
  const ByteView report = answer.last(data_bytes + kAckAndFraming);
  const ByteView data = report.subspan(3, data_bytes);
  if (report[0] != kAck || !std::ranges::equal(report.subspan(1), make_frame(kDc2, data)))
    return std::nullopt;
  return data;
}

bool ends_in_buffer_report(ByteView answer) { return report_at_end(answer, 2).has_value(); }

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
  if (address && !select_alone(*address, patience)) return false;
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
  if (answer.size() == kReportBytes) throw Hiccup(kUnanswered, Hiccup::Line::kClear);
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
    if (had_room) ++counts_.damaged;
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

std::optional<std::size_t> SmallProtocol::glance_at_reply_packet(Duration patience) {
  std::optional<std::size_t> size;
  if (wire_.port().kind() == Port::Kind::kBus) {
    try {
      return settings().reply_packet;
    } catch (const Hiccup&) {
      return size;
    }
  }
  wire_.probe(make_frame(kDc2, as_bytes("P")), patience, [&](ByteView answer) {
    if (const std::optional<ByteView> report = report_at_end(answer, 3)) size = (*report)[1];
    return size.has_value();
  });
  return size;
}

bool SmallProtocol::address_display(Selecting how, int address, Duration patience) {
  const Bytes request{'A', static_cast<std::uint8_t>(how), static_cast<std::uint8_t>(address)};
  return wire_.probe(make_frame(kDc2, request), patience,
                     [](ByteView answer) { return answer.size() == 1 && answer[0] == kAck; });
}

// For a request that is sent in case a display is there, and most often goes unanswered.
Duration SmallProtocol::patience_for_absent(Duration patience) const {
  return std::max<Duration>(patience / 4, 50ms + 2 * wire_.round_trip());
}

// No data sheet says that selecting one display deselects another. Address 7 would then take the
// packets too, and it may have been switched on at any time.
bool SmallProtocol::select_alone(int address, Duration patience) {
  if (address != kSelectedAtPowerOn)
    address_display(Selecting::kDeselect, kSelectedAtPowerOn, patience_for_absent(patience));
  return address_display(Selecting::kSelect, address, patience);
}

void SmallProtocol::leave_bus(int address, Duration patience) {
  if (address == kSelectedAtPowerOn || wire_.port().kind() == Port::Kind::kBus) return;
  address_display(Selecting::kDeselect, address, patience_for_absent(patience));
  address_display(Selecting::kSelect, kSelectedAtPowerOn, patience_for_absent(patience));
}

}  // namespace edipc
