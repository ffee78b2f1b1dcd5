// Finding a display: its baud rate, and whether its protocol is on.
#include <fmt/core.h>

#include "flasher/connection.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// No new round of the search starts after this, which keeps a dead link well under 30 s.
constexpr Duration kSearchTime = 9s;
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

bool Connection::answers() {
  const bool may_have_protocol =
      options_.device == nullptr || options_.device->link.packet_bytes > 0;
  uses_protocol_ = options_.protocol != ProtocolUse::kOff && may_have_protocol &&
                   protocol_.detect(options_.address);
  if (uses_protocol_ || options_.protocol == ProtocolUse::kOn || options_.address)
    return uses_protocol_;
  if (wire_.port().kind() == Port::Kind::kBus) return false;
  return wire_.probe(as_bytes("\033SV"), options_.timeout / 4, [](ByteView answer) {
    return as_text(answer).find("EA") != std::string_view::npos;
  });
}

// Without the protocol, a display inside a block swallows every question.
bool Connection::answers_after_filling() try {
  if (options_.protocol == ProtocolUse::kOn || options_.address ||
      wire_.port().kind() == Port::Kind::kBus)
    return false;
  const Bytes filler(256);
  const std::size_t most =
      std::min<std::size_t>(kLargestBlock, kLongestFilling / wire_time(1, wire_.baud()));
  for (std::size_t sent = 0; sent < most; sent += filler.size()) wire_.write(filler);
  wire_.await_silence(options_.timeout / 4);
  return answers();
} catch (const LinkError&) {
  return false;
}

void Connection::find_display() {
  const std::vector<int> rates = rates_to_try();
  wire_.set_baud(rates[0]);
  if (!can_answer()) return;
  for (const Duration limit = now() + kSearchTime;;) {
    for (const int rate : rates) {
      wire_.set_baud(rate);
      if (answers()) return;
      if (now() > limit + kSearchTime) break;
    }
    if (now() + frame_timeout_ > limit) break;
    // Noise, or an earlier host, may have left the display inside a packet.
    wire_.await_silence(frame_timeout_ + 100ms);
  }
  wire_.set_baud(rates[0]);
  if (answers_after_filling()) return;

  std::vector<std::string> tried;
  tried.reserve(rates.size());
  for (const int rate : rates) tried.push_back(std::to_string(rate));
  throw LinkError(
      fmt::format("no display answers{}{}",
                  options_.address ? fmt::format(" to address {}", *options_.address) : "",
                  baud() > 0 ? fmt::format(" at {} baud", join_words(tried, "or")) : ""),
      "check its power and the cable; on RS-485 give --address, and for a GE120 --device");
}

}  // namespace edipc
