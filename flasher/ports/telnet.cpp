#include "flasher/ports/telnet.h"

namespace edipc {
namespace {

enum Verb : std::uint8_t { kEnd = 240, kBegin = 250, kWont = 252, kDo, kDont };
enum TelnetOption : std::uint8_t { kBinary = 0, kSuppressGoAhead = 3, kComPort = 44 };
/// The server answers a request with its number plus this.
constexpr int kAnswerOffset = 100;
constexpr std::size_t kLongestSubnegotiation = 256;

}  // namespace

Telnet::Telnet() {
  for (const std::uint8_t option : {kBinary, kSuppressGoAhead}) {
    append(output_, Bytes{kInterpretAsCommand, kWill, option, kInterpretAsCommand, kDo, option});
  }
  append(output_, Bytes{kInterpretAsCommand, kWill, kComPort});
}

Bytes Telnet::receive(ByteView bytes) {
  Bytes data;
  for (const std::uint8_t byte : bytes) {
    const bool marker = byte == kInterpretAsCommand;
    switch (std::exchange(state_, State::kData)) {
      case State::kData:
        if (marker) state_ = State::kCommand;
        if (!marker) data.push_back(byte);
        break;
      case State::kCommand:
        verb_ = byte;
        if (marker) data.push_back(byte);
        if (!marker && byte >= kBegin)
          state_ = byte == kBegin ? State::kSubnegotiation : State::kOption;
        break;
      case State::kOption:
        negotiate(byte);
        break;
      case State::kSubnegotiation:
        state_ = marker ? State::kSubnegotiationCommand : State::kSubnegotiation;
        if (!marker && subnegotiation_.size() < kLongestSubnegotiation)
          subnegotiation_.push_back(byte);
        break;
      case State::kSubnegotiationCommand:
        if (marker) state_ = State::kSubnegotiation;
        if (marker && subnegotiation_.size() < kLongestSubnegotiation)
          subnegotiation_.push_back(byte);
        if (!marker) end_subnegotiation();
    }
  }
  return data;
}

// What we want is offered already, and all else is refused once, so that no answer starts a loop.
void Telnet::negotiate(std::uint8_t option) {
  if (option == kComPort && (verb_ == kDo || verb_ == kDont)) controls_port_ = verb_ == kDo;
  if (option == kBinary || option == kSuppressGoAhead || option == kComPort) return;
  if (verb_ != kDo && verb_ != kWill) return;
  std::bitset<256>& refused = verb_ == kDo ? refused_do_ : refused_will_;
  const std::uint8_t refusal = verb_ == kDo ? kWont : kDont;
  if (!refused[option]) append(output_, Bytes{kInterpretAsCommand, refusal, option});
  refused[option] = true;
}

void Telnet::end_subnegotiation() {
  const Bytes message = std::exchange(subnegotiation_, {});
  if (message.size() < 2 || message[0] != kComPort || message[1] <= kAnswerOffset) return;
  confirmed_[static_cast<Setting>(message[1] - kAnswerOffset)] =
      to_bytes(ByteView(message).subspan(2));
}

void Telnet::send(ByteView data) {
  for (const std::uint8_t byte : data)
    output_.insert(output_.end(), byte == kInterpretAsCommand ? 2 : 1, byte);
}

void Telnet::request(Setting setting, ByteView value) {
  confirmed_.erase(setting);
  append(output_, Bytes{kInterpretAsCommand, kBegin, kComPort, static_cast<std::uint8_t>(setting)});
  send(value);
  append(output_, Bytes{kInterpretAsCommand, kEnd});
}

std::optional<Bytes> Telnet::confirmed(Setting setting) const {
  const auto found = confirmed_.find(setting);
  return found != confirmed_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace edipc
