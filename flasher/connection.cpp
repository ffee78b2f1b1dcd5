#include "flasher/connection.h"

#include <fmt/core.h>

#include "support/error.h"

namespace edipc {
namespace {

constexpr Duration kLongestSilence = 12s;
/// A power-on macro may hold `#X 255`.
constexpr Duration kLongestPause = 26s;
/// `#X 255` keeps a display busy for 25.5 s.
constexpr Duration kLongestCommand = 27s;
constexpr Duration kRestartTime = 450ms;
constexpr std::size_t kMostReplies = 8 << 20;
/// Filler in growing rounds, which together are longer than any block.
constexpr std::array<std::size_t, 7> kFillerRounds = {0, 256, 1024, 4096, 12288, 17408, 0};

[[noreturn]] void give_up(const Hiccup& hiccup) {
  throw LinkError(fmt::format("the link is too unreliable: {}", hiccup.what()));
}

}  // namespace

Connection::Connection(Port& port, LinkOptions options)
    : options_(std::move(options)),
      wire_(port, options_.trace),
      protocol_(wire_, options_.timeout),
      marks_(port.now() / 1us) {
  find_display();
  last_heard_ = now();
  if (can_answer()) synchronise(0);
}

Connection::~Connection() {
  try {
    if (options_.address) protocol_.select(*options_.address, false);
  } catch (const std::exception&) {
    // The work is done or has failed already, and selecting another display deselects this one.
  }
}

void Connection::adopt(const Device& device, Firmware firmware) {
  handshake_ = !uses_protocol_ && (device.link.packet_bytes == 0 || options_.handshake);
  if (handshake_) wire_.port().set_handshake(true);
  packet_bytes_ = uses_protocol_ ? std::max(device.link.packet_bytes, packet_bytes_) : 256;
  if (!uses_protocol_ || firmware < device.link.first_settings_query) return;
  try {
    const SmallProtocol::Settings settings = protocol_.settings();
    packet_bytes_ = std::clamp<std::size_t>(settings.largest_packet, 32, packet_bytes_);
    frame_timeout_ = std::max(settings.frame_timeout, options_.frame_timeout.value_or(Duration()));
    if (!options_.frame_timeout) return;
    protocol_.configure(settings.reply_packet, *options_.frame_timeout);
    frame_timeout_ = *options_.frame_timeout;
  } catch (const Hiccup& hiccup) {
    settle(hiccup);
  }
}

void Connection::send(ByteView bytes) {
  for (; !bytes.empty(); bytes = bytes.subspan(std::min(bytes.size(), packet_bytes_))) {
    const ByteView packet = bytes.first(std::min(bytes.size(), packet_bytes_));
    uses_protocol_ ? protocol_.send(packet) : wire_.write(packet);
  }
}

Bytes Connection::poll(Duration wait) {
  Bytes bytes = uses_protocol_ ? protocol_.fetch() : wire_.read_some(wait);
  if (uses_protocol_ && bytes.empty()) wire_.port().sleep(wait);
  if (!bytes.empty()) last_heard_ = now();
  return bytes;
}

// The display carries commands out in order, so when `#SB` returns a fresh mark, all before it
// is done. The mark is letters, which do no harm if they end up on the terminal.
std::optional<Bytes> Connection::await_mark(Duration patience) {
  std::string mark = "edipc";
  for (std::uint64_t rest = ++marks_; mark.size() < 11; rest /= 26)
    mark += static_cast<char>('a' + rest % 26);
  send(as_bytes(fmt::format("\033SB{}{}", static_cast<char>(mark.size()), mark)));
  Bytes replies;
  Duration pause = 1ms;
  for (Duration limit = now() + patience; replies.size() < kMostReplies;) {
    const std::size_t searched = replies.size() - std::min(replies.size(), mark.size());
    const Bytes more = poll(pause);
    append(replies, more);
    if (const std::size_t at = as_text(replies).find(mark, searched);
        at != std::string_view::npos) {
      replies.resize(at);
      return replies;
    }
    // A long reply earns time; a macro that chatters does not.
    limit += 2 * wire_time(more.size(), wire_.baud() > 0 ? wire_.baud() : 9600) +
             (more.size() >= 64 ? 50ms : 0ms);
    if (more.empty() && now() > limit) break;
    pause = more.empty() ? std::min<Duration>(2 * pause, 50ms) : 1ms;
  }
  return std::nullopt;
}

Bytes Connection::collect() {
  if (!can_answer()) return {};
  std::optional<Bytes> replies = await_mark(uses_protocol_ ? kLongestCommand : kLongestSilence);
  if (!replies) throw Hiccup("the display did not finish its commands");
  return std::move(*replies);
}

Bytes Connection::listen(Duration time) {
  Bytes replies;
  for (const Duration limit = now() + time; can_answer() && now() < limit;)
    append(replies, poll(20ms));
  return replies;
}

Bytes Connection::ask(ByteView commands) {
  for (int attempt = 0;; ++attempt) {
    try {
      send(commands);
      return collect();
    } catch (const Hiccup& hiccup) {
      if (attempt >= options_.retries) give_up(hiccup);
      recover(hiccup, commands.size());
    }
  }
}

void Connection::settle(const Hiccup& hiccup) {
  for (const char* cause = hiccup.what();;) {
    ++hiccups_;
    const Duration silence = now() - std::max(last_heard_, protocol_.last_heard());
    if (silence > std::max(kLongestSilence, 3 * options_.timeout)) {
      throw LinkError(fmt::format("the display stopped answering: {}", cause),
                      "check its power and the cable, then try again");
    }
    // The display drops a packet that it has begun only after its own timeout.
    wire_.await_silence(uses_protocol_ ? frame_timeout_ + 100ms : 100ms);
    try {
      if (options_.address) protocol_.select(*options_.address, true);
      return;
    } catch (const Hiccup& again) {
      cause = again.what();
    }
  }
}

void Connection::fill(std::size_t count) {
  // NUL ends a text, is ignored on the terminal, and in a block lands where the block is
  // written again anyway. One too many does no harm.
  const Bytes filler(packet_bytes_);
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

void Connection::synchronise(std::size_t unfinished, bool after_restart) {
  fill(unfinished);
  int failures = 0;
  for (std::size_t round = 0; round < kFillerRounds.size();) {
    try {
      Duration patience =
          round + 1 == kFillerRounds.size() ? 8 * options_.timeout : options_.timeout / 4;
      if (after_restart && round == 0) patience = std::max(patience, kLongestPause);
      if (await_mark(patience)) return;
      if (++round < kFillerRounds.size()) fill(kFillerRounds[round]);
    } catch (const Hiccup& hiccup) {
      if (++failures > std::max(options_.retries, 3)) {
        give_up(hiccup);
      }
      settle(hiccup);
    }
  }
  throw LinkError("the display takes bytes but carries out no commands",
                  "if a macro keeps it busy, power it up with pin DPOM low");
}

void Connection::recover(const Hiccup& hiccup, std::size_t unfinished) {
  settle(hiccup);
  synchronise(unfinished);
}

void Connection::await_restart() {
  wire_.await_silence(kRestartTime);
  frame_timeout_ = 2s;
  last_heard_ = now();
  if (options_.address_after_restart) options_.address = options_.address_after_restart;
  // A short question is lost on a display that is still starting, and leaves nothing half done.
  for (const Duration limit = now() + kLongestSilence; now() < limit;) {
    const bool heard = uses_protocol_ ? protocol_.detect(options_.address)
                                      : await_mark(options_.timeout / 2).has_value();
    if (heard) return synchronise(0, true);
    if (uses_protocol_ && now() > last_heard_ + frame_timeout_)
      wire_.await_silence(frame_timeout_ + 100ms);
  }
  throw LinkError("the display does not answer after its restart",
                  options_.address
                      ? "if the new power-on macro sets another address, give --new-address"
                      : "its power-on macro may never end; power it up with pin DPOM low");
}

}  // namespace edipc
