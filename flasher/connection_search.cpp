// Finding a display: its baud rate, and whether its protocol is on.
#include <fmt/core.h>

#include "flasher/connection.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// No new round of the search starts after this, which keeps a dead link well under 30 s.
constexpr Duration kSearchTime = 7s;
constexpr Duration kLongestFilling = 3s;
constexpr std::size_t kLargestBlock = 34 * 1024;
/// For the timeouts behind a serial server, whose rate is unknown.
constexpr int kSlowRate = 9600;

}  // namespace

std::vector<int> Connection::rates_to_try() const {
  const Port::Kind kind = wire_.port().kind();
  if (kind != Port::Kind::kSerial)
    return {kind == Port::Kind::kBus ? 0 : options_.baud.value_or(kSlowRate)};
  std::vector<int> rates;
  if (options_.baud) rates.push_back(*options_.baud);
  for (const Device& device : all_devices()) {
    if ((options_.baud && !options_.scan) ||
        (options_.device != nullptr && options_.device != &device))
      continue;
    std::ranges::copy_if(device.link.baud_rates, std::back_inserter(rates),
                         [&](int rate) { return std::ranges::count(rates, rate) == 0; });
  }
  return rates;
}

bool Connection::answers(Duration patience, Asking asking) {
  const bool may_have_protocol = options_.protocol != ProtocolUse::kOff &&
                                 (device_ == nullptr || device_->link.packet_bytes > 0);
  const bool may_lack_it = options_.protocol != ProtocolUse::kOn && !options_.address &&
                           wire_.port().kind() != Port::Kind::kBus;
  uses_protocol_ = may_have_protocol;
  if (!may_have_protocol) {
    return may_lack_it && wire_.probe(as_bytes("\033SV"), patience, [](ByteView answer) {
      return as_text(answer).find("EA") != std::string_view::npos;
    });
  }
  if (!may_lack_it) return protocol_.detect(options_.address, patience);
  const SmallProtocol::Heard heard = protocol_.detect_either(patience);
  uses_protocol_ = heard != SmallProtocol::Heard::kPlainBytes;
  // The bare request is the documented one, but shows on the terminal where the protocol is off.
  return heard != SmallProtocol::Heard::kNothing ||
         (asking == Asking::kBothWays && protocol_.detect({}, short_patience()));
}

// Without the protocol, a display inside a block swallows every question.
bool Connection::answers_after_filling(Duration limit) try {
  if (options_.protocol == ProtocolUse::kOn || options_.address ||
      wire_.port().kind() == Port::Kind::kBus)
    return false;
  const Bytes filler(256, kFiller);
  const std::size_t most =
      std::min<std::size_t>(kLargestBlock, kLongestFilling / wire_time(1, wire_.baud()));
  for (std::size_t sent = 0; sent < most; sent += filler.size()) wire_.write(filler);
  wire_.await_silence(short_patience());
  while (!answers(options_.timeout, Asking::kOnce)) {
    if (now() > limit) return false;
  }
  return true;
} catch (const Interrupted&) {
  throw;
} catch (const LinkError&) {
  return false;
}

bool Connection::take_rate(int rate) try {
  wire_.set_baud(rate);
  return true;
} catch (const UnsupportedRate&) {
  return false;
}

bool Connection::search(const std::vector<int>& rates) {
  const Duration start = now();
  for (Asking asking = Asking::kOnce;; asking = Asking::kBothWays) {
    for (const int rate : rates) {
      if (!take_rate(rate)) continue;
      // The likeliest rate gets the whole timeout, for a slow bridge.
      const bool hurries = asking == Asking::kOnce && rate != rates[0];
      if (answers(hurries ? options_.timeout / 4 : options_.timeout, asking)) return true;
      if (now() > start + 2 * kSearchTime) break;
    }
    if (now() + protocol_.frame_timeout > start + kSearchTime) break;
    // Noise, or an earlier host, may have left the display inside a packet.
    wire_.await_silence(protocol_.frame_timeout + 100ms);
  }
  wire_.set_baud(rates[0]);
  // One that is known to lack the protocol may just be in the middle of a long command.
  const bool plain = options_.protocol == ProtocolUse::kOff ||
                     (device_ != nullptr && device_->link.packet_bytes == 0);
  return answers_after_filling(plain ? start + longest_command() : start);
}

bool Connection::sweep(const std::vector<int>& rates) {
  // The knocks before it may have kept a broken packet open.
  wire_.await_silence(protocol_.frame_timeout + 100ms);
  if (answers(options_.timeout, Asking::kBothWays)) return true;
  for (const int rate : std::span(rates).subspan(1)) {
    if (take_rate(rate) && answers(options_.timeout / 4, Asking::kOnce)) return true;
  }
  wire_.set_baud(rates[0]);
  return options_.protocol == ProtocolUse::kOff && answers_after_filling(now());
}

void Connection::find_display() {
  std::vector<int> rates = rates_to_try();
  while (rates.size() > 1 && !take_rate(rates[0])) rates.erase(rates.begin());
  wire_.set_baud(rates[0]);
  if (!can_answer()) return;
  const Duration knock_patience = options_.knock_patience.value_or(options_.timeout);
  if (options_.search == Search::kKnock && answers(knock_patience, Asking::kOnce)) return;
  if (options_.search == Search::kSweep && sweep(rates)) return;
  if (options_.search == Search::kThorough && search(rates)) return;

  std::vector<std::string> tried;
  tried.reserve(rates.size());
  for (const int rate : rates) tried.push_back(std::to_string(rate));
  std::string cause = "no display answers";
  if (options_.address) cause += fmt::format(" to address {}", *options_.address);
  if (baud() > 0) cause += fmt::format(" at {} baud", join_words(tried, "or"));
  if (options_.address) throw NoDisplay(cause, "check its power, the cable and its address pins");
  throw NoDisplay(
      cause, "check its power and the cable; on RS-485 give --address, and for a GE120 --device");
}

}  // namespace edipc
