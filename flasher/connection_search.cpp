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

bool Connection::answers(Duration patience, bool first_round) {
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
         (!first_round && protocol_.detect({}, short_patience()));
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
  while (!answers(options_.timeout, true)) {
    if (now() > limit) return false;
  }
  return true;
} catch (const Interrupted&) {
  throw;
} catch (const LinkError&) {
  return false;
}

bool Connection::search(const std::vector<int>& rates) {
  const Duration start = now();
  for (bool first_round = true;; first_round = false) {
    for (const int rate : rates) {
      try {
        wire_.set_baud(rate);
      } catch (const UnsupportedRate&) {
        if (rate == rates[0]) throw;
        continue;
      }
      // The likeliest rate gets the whole timeout, for a slow bridge.
      if (answers(first_round && rate != rates[0] ? options_.timeout / 4 : options_.timeout,
                  first_round))
        return true;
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

void Connection::find_display() {
  const std::vector<int> rates = rates_to_try();
  wire_.set_baud(rates[0]);
  if (!can_answer()) return;
  // While waiting, the likeliest rate is tried often, so that a new unit is seen at once.
  while (options_.wait) {
    for (const Duration limit = now() + kSearchTime / 2; now() < limit;) {
      if (answers(options_.timeout, true)) return;
    }
    wire_.await_silence(protocol_.frame_timeout + 100ms);
    for (const int rate : rates) {
      wire_.set_baud(rate);
      if (answers(rate == rates[0] ? options_.timeout : options_.timeout / 4, true)) return;
    }
    wire_.set_baud(rates[0]);
    if (options_.protocol == ProtocolUse::kOff && answers_after_filling(now())) return;
  }
  if (search(rates)) return;

  std::vector<std::string> tried;
  tried.reserve(rates.size());
  for (const int rate : rates) tried.push_back(std::to_string(rate));
  throw BrokenLink(
      fmt::format("no display answers{}{}",
                  options_.address ? fmt::format(" to address {}", *options_.address) : "",
                  baud() > 0 ? fmt::format(" at {} baud", join_words(tried, "or")) : ""),
      "check its power and the cable; on RS-485 give --address, and for a GE120 --device");
}

}  // namespace edipc
