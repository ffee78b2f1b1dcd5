// Getting a display back: after a slip on the line, and after a restart.
#include <fmt/core.h>

#include "flasher/connection.h"

namespace edipc {
namespace {

constexpr Duration kLongestSilence = 12s;
constexpr Duration kRestartTime = 450ms;
/// Filler in growing rounds, which together are longer than any block.
constexpr std::array<std::size_t, 7> kFillerRounds = {0, 256, 1024, 4096, 12288, 17408, 0};
constexpr const char* kCheckPower = "check its power and the cable, then try again";

[[noreturn]] void give_up(const Hiccup& hiccup) {
  throw BrokenLink(fmt::format("the link is too unreliable: {}", hiccup.what()),
                   "use a shorter cable or a lower baud rate");
}

}  // namespace

Duration Connection::silent_for() const {
  return now() - std::max(last_heard_, protocol_.last_heard());
}

// A display may answer every request and still take no data, and each try then costs seconds.
void Connection::require_progress() const {
  constexpr int kFewestTries = 4;
  const Duration limit = std::max<Duration>(22s + options_.timeout, options_.retries * 900ms);
  const Duration spent = now() - offered_since_;
  if (offers_ == 0 || spent < limit) return;
  if (offers_ < kFewestTries && spent < longest_command()) return;
  throw LinkError(
      fmt::format("the display answers requests, but has taken no data for {} s", spent / 1s),
      "switch it off and on; if that does not help, long packets may be lost on the way, so try "
      "another adapter or a lower baud rate");
}

void Connection::settle(const Hiccup& hiccup) {
  ++hiccups_;
  if (!uses_protocol_) return wire_.await_silence(100ms + wire_.round_trip());
  // On a bus, the answer that cleared the line may be that of a display just switched on.
  bool clear = hiccup.left_line_clear();
  if (clear && options_.address) clear = protocol_.detect(options_.address, short_patience());
  for (;;) {
    if (silent_for() > std::max(kLongestSilence, 4 * options_.timeout + 9s)) {
      throw BrokenLink(fmt::format("the display stopped answering: {}", hiccup.what()),
                       kCheckPower);
    }
    if (silent_for() < options_.timeout) require_progress();
    if (clear) return;
    // The display drops a packet that it has begun only after its own timeout.
    wire_.await_silence(protocol_.frame_timeout + 100ms);
    clear = protocol_.detect(options_.address, options_.timeout);
  }
}

void Connection::fill(std::size_t count) {
  // In a block it lands where the block is written again anyway. One too many does no harm.
  const Bytes filler(packet_bytes_, kFiller);
  for (int failures = 0; count > 0;) {
    try {
      send(filler);
      count -= std::min(count, filler.size());
      failures = 0;
    } catch (const Hiccup& hiccup) {
      if (++failures > options_.retries) give_up(hiccup);
      settle(hiccup);
    }
  }
}

int Connection::synchronise(std::size_t unfinished) {
  fill(unfinished);
  int failures = 0;
  for (std::size_t round = 0; round < kFillerRounds.size();) {
    try {
      const Marks::Mark mark = send_mark();
      const bool is_last = round + 1 == kFillerRounds.size();
      if (await_mark(mark, is_last ? 8 * options_.timeout : short_patience())) {
        keep_stray(marks_.take_before(mark));
        return static_cast<int>(round);
      }
      ++round;
      if (!is_last) fill(kFillerRounds[round]);
    } catch (const Hiccup& hiccup) {
      if (++failures > std::max(options_.retries, 3)) give_up(hiccup);
      settle(hiccup);
    }
  }
  if (!uses_protocol_) throw BrokenLink("the display stopped answering", kCheckPower);
  throw LinkError("the display takes bytes but carries out no commands", remedy_for_busy());
}

void Connection::recover(const Hiccup& hiccup, std::size_t unfinished) {
  settle(hiccup);
  synchronise(unfinished);
}

Duration Connection::await_restart(std::optional<int> new_address) {
  const Duration start = now();
  // Bytes that come meanwhile are the power-on macro's.
  for (const Duration limit = now() + kRestartTime; now() < limit;)
    wire_.await_silence(limit - now());
  original_settings_.reset();
  protocol_.frame_timeout = SmallProtocol::kUsualFrameTimeout;
  last_heard_ = now();
  if (new_address) options_.address = new_address;
  if (!uses_protocol_) return now() - start;
  // A power-on macro may pause before it takes its address.
  const Duration limit =
      now() + (options_.address.value_or(0) > 7 ? longest_command() : kLongestSilence);
  for (;;) {
    const Duration asked = now();
    if (protocol_.detect(options_.address, short_patience())) return asked - start;
    if (now() > limit) {
      throw LinkError("the display does not answer after its restart",
                      options_.address
                          ? "if the new power-on macro sets another address, give --new-address"
                          : remedy_for_busy());
    }
    // It may have woken in the middle of a request, and wait for the rest.
    if (now() > last_heard_ + protocol_.frame_timeout)
      wire_.await_silence(protocol_.frame_timeout + 100ms);
  }
}

void Connection::await_start_up() {
  const Duration limit = now() + longest_command();
  // A mark is lost on a display that is still starting. They grow rarer, so that they fit its
  // buffer.
  for (Duration patience = short_patience(); now() < limit; patience *= 2) {
    try {
      const Marks::Mark mark = send_mark(Bytes(patience == short_patience() ? 0 : 1, kFiller));
      if (await_mark(mark, std::min(patience, limit - now())))
        return keep_stray(marks_.take_before(mark));
    } catch (const Hiccup& hiccup) {
      settle(hiccup);
    }
  }
  if (!uses_protocol_)
    throw LinkError("the display does not answer after its restart", remedy_for_busy());
  synchronise(0);
}

bool Connection::answers_now() {
  if (uses_protocol_) return protocol_.detect(options_.address, short_patience());
  try {
    unanswered_ = send_mark();
    if (!await_mark(unanswered_, short_patience())) return false;
    marks_.take_all();
    return true;
  } catch (const Hiccup&) {
    return false;
  }
}

bool Connection::was_only_busy() try {
  Bytes replies;
  return !uses_protocol_ && !unanswered_.empty() &&
         finish(unanswered_, longest_command(), replies) == Outcome::kDone;
} catch (const Hiccup&) {
  return false;
}

}  // namespace edipc
