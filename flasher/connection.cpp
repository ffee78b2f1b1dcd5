#include "flasher/connection.h"

#include <fmt/core.h>

#include <algorithm>

namespace edipc {
namespace {

constexpr Duration kLongestWrite = 10s;
constexpr std::size_t kMostReplies = 8 << 20;

/// A tag is kept as the size of the display's reply packets. Every model takes these, and none
/// starts with one.
std::size_t reply_packet_for(int tag) { return 32 + tag % 31; }

}  // namespace

Connection::Connection(Port& port, LinkOptions options)
    : options_(std::move(options)),
      wire_(port, options_.trace, options_.cancelled),
      protocol_(wire_, options_.timeout),
      marks_(port.now() / 1us),
      device_(options_.device) {
  try {
    find_display();
  } catch (const LinkError&) {
    leave_bus();
    throw;
  }
  last_heard_ = now();
}

Connection::~Connection() {
  wire_.ignore_cancelling();
  try {
    // After Ctrl-C an answer may still be on its way.
    if (options_.cancelled && options_.cancelled() && uses_protocol_)
      wire_.await_silence(short_patience());
    if (original_settings_ && protocol_.detect(options_.address, short_patience())) {
      protocol_.configure(original_settings_->reply_packet, original_settings_->frame_timeout);
    }
  } catch (const std::exception&) {
    // The work is done or has failed already.
  }
  leave_bus();
}

void Connection::leave_bus() try {
  wire_.ignore_cancelling();
  if (options_.address) protocol_.leave_bus(*options_.address, short_patience());
} catch (const std::exception&) {
  // The port has gone.
}

void Connection::make_ready() {
  if (ready_) return;
  ready_ = true;
  if (!can_answer()) return;
  may_have_ended_block_ = true;
  const int filler_rounds = synchronise(0);
  may_have_ended_block_ = filler_rounds > 0;
}

void Connection::adopt(const Device& device, Firmware firmware) {
  device_ = &device;
  handshake_ = !uses_protocol_ && options_.handshake.value_or(device.link.packet_bytes == 0);
  if (handshake_) wire_.port().set_handshake(true);
  wire_.port().set_unpaused_hertz(device.link.unpaused_spi_hertz);
  packet_bytes_ = uses_protocol_ ? std::max(device.link.packet_bytes, packet_bytes_) : 256;
  tells_settings_ = uses_protocol_ && firmware >= device.link.first_settings_query;
  if (!tells_settings_) return;
  try {
    const SmallProtocol::Settings settings = protocol_.settings();
    packet_bytes_ = std::clamp<std::size_t>(settings.largest_packet, 32, packet_bytes_);
    protocol_.frame_timeout =
        std::max(settings.frame_timeout, options_.frame_timeout.value_or(Duration()));
    if (!options_.frame_timeout) return;
    if (!original_settings_) original_settings_ = settings;
    protocol_.configure(settings.reply_packet, *options_.frame_timeout);
  } catch (const Hiccup& hiccup) {
    settle(hiccup);
  }
}

SmallProtocol::Settings Connection::ask_settings() {
  for (int attempt = 0;; ++attempt) {
    try {
      return protocol_.settings();
    } catch (const Hiccup& hiccup) {
      if (attempt >= options_.retries)
        throw BrokenLink(fmt::format("the link is too unreliable: {}", hiccup.what()));
      settle(hiccup);
    }
  }
}

bool Connection::put_tag(int tag) {
  constexpr int kTries = 3;
  for (int attempt = 0; tells_settings_ && attempt < kTries; ++attempt) {
    try {
      protocol_.configure(reply_packet_for(tag), protocol_.frame_timeout);
      if (original_settings_) original_settings_->reply_packet = reply_packet_for(tag);
      return has_tag(tag);
    } catch (const Hiccup& hiccup) {
      settle(hiccup);
    }
  }
  return false;
}

bool Connection::has_tag(int tag) { return ask_settings().reply_packet == reply_packet_for(tag); }

bool Connection::shows_tag(int tag) {
  if (!uses_protocol_) return false;
  std::optional<std::size_t> size = protocol_.glance_at_reply_packet(short_patience());
  if (!size) size = protocol_.glance_at_reply_packet(short_patience());
  return size == reply_packet_for(tag);
}

LinkCounts Connection::counts() const {
  const SmallProtocol::Counts& counts = protocol_.counts();
  return {hiccups_ + counts.damaged, counts.refused, counts.waited};
}

std::string Connection::remedy_for_busy() const {
  if (device_ == nullptr || device_->link.skip_start_up.empty())
    return "a macro may keep it busy; a longer --timeout waits longer";
  return fmt::format("if a macro keeps it busy or asleep, {}", device_->link.skip_start_up);
}

void Connection::send(ByteView bytes) try {
  while (!bytes.empty()) {
    const ByteView packet = bytes.first(std::min(bytes.size(), packet_bytes_));
    if (offers_ == 0) offered_since_ = now();
    ++offers_;
    if (uses_protocol_) {
      protocol_.send(packet, longest_command());
    } else {
      wire_.write(packet);
    }
    offers_ = 0;
    bytes = bytes.subspan(packet.size());
  }
} catch (const StaysBusy&) {
  throw LinkError(
      fmt::format("the display has refused the same packet for {} s", longest_command() / 1s),
      remedy_for_busy());
}

std::size_t Connection::poll(Duration wait) {
  const Bytes bytes = uses_protocol_ ? protocol_.fetch() : wire_.read_some(wait);
  if (uses_protocol_ && bytes.empty()) wire_.port().sleep(wait);
  if (!bytes.empty()) last_heard_ = now();
  marks_.receive(bytes);
  return bytes.size();
}

Marks::Mark Connection::send_mark(Bytes commands) {
  Marks::Mark mark = marks_.append_command(commands);
  send(commands);
  return mark;
}

bool Connection::await_mark(const Marks::Mark& mark, Duration patience) {
  Duration pause = 1ms;
  for (Duration limit = now() + patience; marks_.bytes_kept() < kMostReplies;) {
    const std::size_t count = poll(pause);
    if (marks_.has_come(mark, count)) return true;
    // A long reply earns time; a macro that chatters does not.
    limit += 2 * wire_time(count, wire_.baud() > 0 ? wire_.baud() : 9600);
    if (count >= 64) limit += 50ms + 2 * wire_.round_trip();
    if (now() > limit) break;
    pause = count == 0 ? std::min<Duration>(2 * pause, 50ms) : 1ms;
  }
  return false;
}

// Without the protocol, a display that is busy looks like one that has lost a byte and waits for
// it. More marks tell them apart: only the busy one returns the first.
Connection::Outcome Connection::finish(const Marks::Mark& first, Duration longest, Bytes& replies) {
  Marks::Mark latest = first;
  const Duration limit = now() + longest;
  Duration patience = uses_protocol_ ? longest : options_.timeout;
  while (!await_mark(latest, std::min(patience, limit - now()))) {
    patience *= 2;
    if (marks_.has_come(first)) latest = first;
    if (marks_.has_come(latest)) break;
    if (now() >= limit) return Outcome::kSilent;
    latest = send_mark(Bytes(4, kFiller));
  }
  const bool whole = marks_.has_come(first);
  replies = marks_.take_before(latest);
  return whole ? Outcome::kDone : Outcome::kBytesLost;
}

Bytes Connection::finish_or_slip(ByteView commands, Duration longest) {
  Bytes replies;
  const Outcome outcome = finish(send_mark(to_bytes(commands)), longest, replies);
  if (outcome == Outcome::kDone) return replies;
  throw Hiccup(outcome == Outcome::kSilent ? "the display did not finish its commands"
                                           : "a byte was lost");
}

Bytes Connection::collect(ByteView commands) {
  if (can_answer()) return finish_or_slip(commands, longest_command());
  send(commands);
  return {};
}

void Connection::await_write() { keep_stray(finish_or_slip({}, kLongestWrite + options_.timeout)); }

Bytes Connection::listen(Duration time) {
  if (!can_answer()) return {};
  const Duration limit = now() + time;
  for (bool more = true; more;) {
    // A reply that has begun may finish, so that it is not cut in two.
    const Duration grace = poll(20ms) > 0 ? 1s : 0s;
    more = now() < limit + grace;
  }
  return marks_.take_all();
}

void Connection::keep_stray(ByteView replies) {
  if (strays_.size() < kMostReplies) append(strays_, replies);
}

Bytes Connection::ask(ByteView commands) {
  for (int attempt = 0;; ++attempt) {
    try {
      // A mark before the commands too keeps older replies from passing for theirs.
      Bytes marked;
      Marks opening(now() / 1us + 0x1000000);
      const Marks::Mark start = opening.append_command(marked);
      append(marked, commands);
      opening.receive(finish_or_slip(marked, uses_protocol_ ? longest_command() : kLongestWrite));
      if (!opening.has_come(start)) throw Hiccup("an answer was damaged");
      keep_stray(opening.take_before(start));
      Bytes answer = opening.take_all();
      if (on_answer) on_answer(commands, answer);
      return answer;
    } catch (const Hiccup& hiccup) {
      if (attempt >= options_.retries)
        throw BrokenLink(fmt::format("the link is too unreliable: {}", hiccup.what()));
      recover(hiccup, commands.size());
    }
  }
}

}  // namespace edipc
