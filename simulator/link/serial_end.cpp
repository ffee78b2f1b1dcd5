#include "simulator/link/serial_end.h"

#include <numeric>

namespace edipc::sim {
namespace {

constexpr std::uint8_t kAck = 0x06;
constexpr std::uint8_t kData = 0x11;
constexpr std::uint8_t kRequest = 0x12;
constexpr std::uint8_t kNak = 0x15;
constexpr std::uint8_t kUsualTimeout = 200;
constexpr int kAlwaysSelected = 7;

std::uint8_t sum_of(ByteView bytes) {
  return static_cast<std::uint8_t>(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

std::uint8_t at_most_255(std::size_t count) {
  return static_cast<std::uint8_t>(std::min<std::size_t>(count, 255));
}

std::uint8_t usual_send_packet(const Device& device) {
  return at_most_255(std::min<std::size_t>(device.link.packet_bytes, 128));
}

bool starts_frame(std::uint8_t byte) { return byte == kData || byte == kRequest; }

bool is_whole(const Bytes& frame) { return frame.size() >= 3 && frame.size() == frame[1] + 3U; }

}  // namespace

SerialEnd::SerialEnd(Display& display, const LineOptions& options)
    : display_(display),
      options_(options),
      selected_(options.address == kAlwaysSelected),
      send_packet_bytes_(usual_send_packet(display.device())),
      frame_timeout_(kUsualTimeout),
      random_(options.seed) {
  options_.protocol = options.protocol && display.device().link.packet_bytes > 0;
}

std::size_t SerialEnd::room() const { return options_.protocol ? SIZE_MAX : display_.free_space(); }

Bytes SerialEnd::take_output() {
  Bytes output = std::exchange(echo_, {});
  if (options_.late_answers && display_.writing()) return output;
  if (options_.protocol) {
    append(output, output_);
    output_.clear();
  } else {
    append(output, with_byte_faults(display_.take_replies()));
  }
  return output;
}

void SerialEnd::receive(ByteView bytes) {
  if (options_.echo) append(echo_, bytes);
  if (!options_.protocol) return receive_plain(with_byte_faults(bytes));
  if (restarts_seen_ != display_.resets()) {
    restarts_seen_ = display_.resets();
    selected_ = options_.address == kAlwaysSelected;
    send_packet_bytes_ = usual_send_packet(display_.device());
    frame_timeout_ = kUsualTimeout;
    frame_.clear();
  }
  const Duration pause = display_.now() - last_byte_;
  last_byte_ = display_.now();
  if (pause > frame_timeout_ * 10ms) {
    frame_.clear();
    intact_.clear();
  }
  if (options_.fault_rate <= 0) return take(bytes);
  for (const std::uint8_t byte : bytes) {
    if (intact_.empty() && !starts_frame(byte)) {
      take({&byte, 1});
      continue;
    }
    intact_.push_back(byte);
    if (is_whole(intact_)) receive_with_faults();
  }
}

void SerialEnd::receive_plain(ByteView bytes) {
  // The display empties its buffer as they come, unless it is busy.
  while (!bytes.empty() && room() > 0) {
    const std::size_t count = std::min(bytes.size(), room());
    display_.receive(bytes.first(count));
    bytes = bytes.subspan(count);
  }
  overflowed_ += bytes.size();
}

// Without packets, the rate counts for each 256 bytes.
Bytes SerialEnd::with_byte_faults(ByteView bytes) {
  if (options_.fault_rate <= 0) return to_bytes(bytes);
  const double limit = options_.fault_rate / 256 * static_cast<double>(std::mt19937::max());
  Bytes result;
  for (const std::uint8_t byte : bytes) {
    result.push_back(byte);
    if (static_cast<double>(random_()) >= limit) continue;
    ++faults_;
    const std::size_t fault = pick(4);
    if (fault == 0) result.back() ^= static_cast<std::uint8_t>(1 << pick(8));
    if (fault == 1) append(result, noise());
    if (fault > 1) result.pop_back();
  }
  return result;
}

Bytes SerialEnd::noise() {
  Bytes bytes(1 + pick(4));
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random_());
  return bytes;
}

void SerialEnd::receive_with_faults() {
  Bytes frame = std::exchange(intact_, {});
  const bool befalls = static_cast<double>(random_()) <
                       options_.fault_rate * static_cast<double>(std::mt19937::max());
  Fault fault = Fault::kNone;
  if (befalls) {
    fault = static_cast<Fault>(1 + pick(static_cast<std::size_t>(Fault::kCount) - 1));
    ++faults_;
  }
  const auto flip_a_bit = [&](Bytes& bytes) {
    if (bytes.empty()) return;
    std::uint8_t& byte = bytes[pick(bytes.size())];
    byte ^= static_cast<std::uint8_t>(1 << pick(8));
  };
  if (fault == Fault::kLosePacket) return;
  if (fault == Fault::kLoseByte)
    frame.erase(frame.begin() + static_cast<std::ptrdiff_t>(pick(frame.size())));
  if (fault == Fault::kFlipBit) flip_a_bit(frame);
  Bytes earlier = std::exchange(output_, {});
  if (fault == Fault::kNoiseBefore) take(noise());
  refuse_next_ = fault == Fault::kBusy;
  take(frame);
  if (fault == Fault::kLoseAnswer) output_.clear();
  if (fault == Fault::kFlipAnswer) flip_a_bit(output_);
  if (fault == Fault::kNoiseInAnswer) append(earlier, noise());
  output_.insert(output_.begin(), earlier.begin(), earlier.end());
}

void SerialEnd::take(ByteView bytes) {
  for (const std::uint8_t byte : bytes) {
    if (display_.deaf()) frame_.clear();
    if (display_.deaf() || (frame_.empty() && !starts_frame(byte))) continue;
    frame_.push_back(byte);
    if (is_whole(frame_)) end_frame();
  }
}

void SerialEnd::end_frame() {
  const Bytes frame = std::exchange(frame_, {});
  const ByteView data = ByteView(frame).subspan(2, frame[1]);
  const bool sound = sum_of(ByteView(frame).first(frame.size() - 1)) == frame.back();
  if (sound && frame[0] == kRequest && data.size() == 3 && data[0] == 'A') {
    const bool mine =
        data[2] == (options_.address == 0 ? display_.software_address() : options_.address);
    if (mine) output_.push_back(kAck);
    if (mine || data[1] == 'S') selected_ = mine && data[1] == 'S';
    return;
  }
  if (!selected_) return;
  const bool fits =
      data.size() <= std::min(display_.device().link.packet_bytes, display_.free_space());
  if (!sound || std::exchange(refuse_next_, false) || (frame[0] == kData && !fits))
    return output_.push_back(kNak);
  if (frame[0] == kRequest) return answer_request(data);
  output_.push_back(kAck);
  display_.receive(data);
}

void SerialEnd::answer_request(ByteView request) {
  const std::uint8_t letter = request.empty() ? 0 : request[0];
  const bool asks = request.size() == 1 && std::string_view("SIPR").find(
                                               static_cast<char>(letter)) != std::string_view::npos;
  const bool configures = letter == 'D' && request.size() == 3 && request[1] > 0 && request[2] > 0;
  const bool known = asks || configures;
  const bool too_new =
      letter == 'P' && display_.firmware() < display_.device().link.first_settings_query;
  output_.push_back(known && !too_new ? kAck : kNak);
  if (!known || too_new) return;
  if (letter == 'S') send_frame(kData, display_.take_replies(send_packet_bytes_));
  if (letter == 'I')
    send_frame(kRequest,
               Bytes{at_most_255(display_.replies_waiting()), at_most_255(display_.free_space())});
  if (letter == 'P') {
    send_frame(kRequest, Bytes{at_most_255(display_.device().link.packet_bytes), send_packet_bytes_,
                               frame_timeout_});
  }
  if (letter == 'R') append(output_, last_sent_);
  if (letter == 'D') {
    send_packet_bytes_ = request[1];
    frame_timeout_ = request[2];
  }
}

void SerialEnd::send_frame(std::uint8_t start, ByteView data) {
  last_sent_ = {start, at_most_255(data.size())};
  append(last_sent_, data);
  last_sent_.push_back(sum_of(last_sent_));
  append(output_, last_sent_);
}

}  // namespace edipc::sim
