#include "preview/scripts/host_program.h"

#include <fmt/core.h>

#include <random>
#include <system_error>

#include "backends/bytecode/disassemble.h"
#include "support/os/interrupts.h"

namespace edipc {
namespace {

constexpr std::uint8_t kDataPacket = 0x11;
constexpr std::uint8_t kRequestPacket = 0x12;
constexpr std::uint8_t kAcknowledged = 0x06;
/// The start, the length and the checksum.
constexpr std::size_t kPacketFrameBytes = 3;

constexpr int kQuietPollsAtRest = 2;
constexpr int kEmptyPollsAtRest = 6;
/// A program that never polls is taken to rest after this silence, or so long after it was stirred.
constexpr Duration kSilenceAtRest = 1s;
constexpr Duration kLongestReaction = 3s;
/// This much silence is a pause even in the midst of an update.
constexpr Duration kSilenceOfPause = 250ms;
constexpr Duration kListeningTime = 5ms;
/// A read gives nothing when it takes a connection or finds one closed, so one is not enough.
constexpr int kLastReads = 4;

std::string with_word(std::string text, std::string_view word, std::string_view value) {
  for (std::size_t at = text.find(word); at != std::string::npos;
       at = text.find(word, at + value.size())) {
    text.replace(at, word.size(), value);
  }
  return text;
}

bool names_tcp_port(std::string_view command) {
  return command.find("{port}") != std::string::npos ||
         command.find("{number}") != std::string::npos;
}

std::unique_ptr<sim::HostSocket> socket_for(std::string_view command) {
  if (command.find("{pty}") == std::string::npos) return sim::listen_on(0);
  if (kOnWindows) throw UsageError("Windows has no pseudo-terminals for {pty}", "use {port}");
  if (names_tcp_port(command))
    throw UsageError("--run takes {pty} or else {port} and {number}, as the display has one line");
  // A name that needs no quotes in the user's command.
  return sim::open_pty(fmt::format("/tmp/edipc-{:08x}", std::random_device()()));
}

std::unique_ptr<os::Child> start_on(const std::string& port, std::string command) {
  command = with_word(std::move(command), "{port}", port);
  command = with_word(std::move(command), "{pty}", port);
  command = with_word(std::move(command), "{number}", port.substr(port.rfind(':') + 1));
  try {
    return std::make_unique<os::Child>(
        os::ChildCommand{.line = command,
                         .environment = {{"EDIPC_PORT", port}},
                         .output = os::ChildCommand::Output::kOurErrors});
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot start the host's program: {}", error.what()));
  }
}

std::string in_seconds(Duration time) { return fmt::format("{:g} s", seconds_of(time)); }

}  // namespace

HostProgram::HostProgram(sim::Display& display, HostOptions options,
                         std::function<void()> on_packet)
    : display_(display),
      options_(std::move(options)),
      on_packet_(std::move(on_packet)),
      has_protocol_(options_.line.protocol && display.device().link.packet_bytes > 0),
      socket_(socket_for(options_.command)),
      end_(std::make_unique<sim::SerialEnd>(display, options_.line)),
      last_heard_(steady_now()) {
  // From here on Ctrl-C waits for us, so that the program is stopped too.
  stop_requested();
  child_ = start_on(socket_->name(), options_.command);
}

void HostProgram::come_to_rest() {
  const Duration deadline = steady_now() + options_.patience;
  while (!at_rest()) {
    serve();
    if (steady_now() < deadline || at_rest()) continue;
    const bool only_writes =
        updating_ && display_.replies_waiting() == 0 && silence() < options_.patience / 2;
    if (!only_writes) throw restlessness();
    polls_ = false;
    return;
  }
  if (polls_) empty_polls_ = kEmptyPollsAtRest;
}

bool HostProgram::await_at_rest(const Condition& holds) {
  come_to_rest();
  const Duration deadline = steady_now() + options_.patience;
  while (!holds()) {
    for (const std::size_t seen = changes_; changes_ == seen; serve()) {
      if (ended_ || steady_now() > deadline) return false;
    }
    come_to_rest();
  }
  return true;
}

bool HostProgram::await_appearance(const Condition& holds) {
  // What is there already must outlast the program's answer to the last step.
  if (holds()) come_to_rest();
  if (holds()) return true;
  const Duration deadline = steady_now() + options_.patience;
  std::size_t seen = changes_;
  while (!ended_ && steady_now() < deadline) {
    serve();
    if (changes_ == seen || !pausing()) continue;
    if (holds()) return true;
    seen = changes_;
  }
  if (!at_rest() && silence() > options_.patience / 2) throw restlessness();
  if (!ended_ && display_.replies_waiting() > 0 && answers_ > 0 && !polls_) throw restlessness();
  return holds();
}

void HostProgram::serve_for(Duration time) {
  const Duration end = steady_now() + time;
  while (steady_now() < end) serve();
}

void HostProgram::notice_power_on() {
  end_ = std::make_unique<sim::SerialEnd>(display_, options_.line);
  note_fetch();
}

void HostProgram::finish() {
  come_to_rest();
  if (polls_) {
    quiet_polls_ = 0;
    empty_polls_ = 0;
    come_to_rest();
  }
  const std::optional<os::ChildEnd> end = child_->poll();
  if (end && !end->succeeded()) throw HostFailure("the host's program " + end->in_words());
  child_->stop();
}

std::string HostProgram::explain_wait() const {
  if (display_.inside_command()) {
    return fmt::format(
        "the display still waits for the end of a command, such as a text's NUL; the host's last "
        "bytes were {}",
        quote_bytes(last_commands_));
  }
  if (ended_) return "the host's program has ended";
  if (silence() > options_.patience / 2)
    return fmt::format("the host's program has been silent for {:.1f} s", seconds_of(silence()));
  return fmt::format(
      "the host's program is running, and has had {} for it; --trace shows what it sent, and "
      "--timeout gives it longer",
      in_seconds(options_.patience));
}

void HostProgram::serve() {
  if (stop_requested()) throw Interrupted();
  if (!has_protocol_) {
    pass_plain_bytes();
  } else if (const std::optional<Bytes> packet = take_packet()) {
    answer(*packet);
  } else {
    listen();
  }
  flush();
}

void HostProgram::listen() {
  // Asked before the read, so that its last words are not missed.
  const std::optional<os::ChildEnd> end = child_->poll();
  const Bytes bytes = socket_->read(4096, kListeningTime);
  if (socket_->connections() != connections_) {
    connections_ = socket_->connections();
    incoming_.clear();
    outgoing_.clear();
    reads_after_end_ = 0;
    last_heard_ = steady_now();
    if (!has_protocol_) stirred_ = last_heard_;
  }
  if (!bytes.empty()) {
    append(incoming_, bytes);
    reads_after_end_ = 0;
    last_heard_ = steady_now();
    return;
  }
  if (!end || ended_ || ++reads_after_end_ < kLastReads) return;
  if (!end->succeeded()) {
    const bool left_in_the_dark = packets_ == 0 && options_.command.find('{') == std::string::npos;
    throw HostFailure("the host's program " + end->in_words(),
                      left_in_the_dark ? "tell it where the display is, with {port} in --run" : "");
  }
  if (packets_ == 0) {
    throw HostFailure("the host's program ended without a word to the display",
                      restlessness().remedy());
  }
  ended_ = true;
}

std::optional<Bytes> HostProgram::take_packet() {
  const auto start = std::ranges::find_first_of(incoming_, std::array{kDataPacket, kRequestPacket});
  stray_bytes_ += static_cast<std::size_t>(start - incoming_.begin());
  incoming_.erase(incoming_.begin(), start);
  if (incoming_.size() < kPacketFrameBytes) return std::nullopt;
  const std::size_t length = incoming_[1] + kPacketFrameBytes;
  if (incoming_.size() < length) return std::nullopt;
  const auto end = incoming_.begin() + static_cast<std::ptrdiff_t>(length);
  Bytes packet(incoming_.begin(), end);
  incoming_.erase(incoming_.begin(), end);
  return packet;
}

void HostProgram::answer(const Bytes& packet) {
  const bool had_replies = display_.replies_waiting() > 0;
  end_->receive(packet);
  const Bytes answer = end_->take_output();
  append(outgoing_, answer);
  flush();
  ++packets_;
  last_heard_ = steady_now();
  if (answer.empty() || answer[0] != kAcknowledged) return;
  ++answers_;
  if (packet[0] == kDataPacket) {
    run_commands(ByteView(packet).subspan(2, packet[1]));
    return;
  }
  const std::uint8_t request = packet[2];
  if (request == 'S' && had_replies) note_fetch();
  if (had_replies || (request != 'S' && request != 'I')) return;
  ++quiet_polls_;
  // A single I may only ask for room, before more commands.
  if (request == 'I' && quiet_polls_ < kQuietPollsAtRest) return;
  ++empty_polls_;
  polls_ = true;
  updating_ = false;
}

void HostProgram::pass_plain_bytes() {
  if (stirred_ && display_.replies_waiting() > 0) {
    append(outgoing_, display_.take_replies());
    flush();
    note_fetch();
  }
  listen();
  if (incoming_.empty()) return;
  display_.receive(incoming_);
  ++packets_;
  ++answers_;
  run_commands(incoming_);
  incoming_.clear();
}

void HostProgram::run_commands(ByteView commands) {
  constexpr std::size_t kMostShown = 48;
  last_commands_ = to_bytes(commands.last(std::min(commands.size(), kMostShown)));
  display_.settle();
  ++changes_;
  updating_ = true;
  quiet_polls_ = 0;
  on_packet_();
  last_heard_ = steady_now();
  if (!stirred_) stirred_ = last_heard_;
}

void HostProgram::note_fetch() {
  quiet_polls_ = 0;
  empty_polls_ = 0;
  last_heard_ = steady_now();
  if (answers_ > 0 || stirred_) stirred_ = last_heard_;
}

void HostProgram::flush() {
  if (outgoing_.empty()) return;
  const auto written = static_cast<std::ptrdiff_t>(socket_->write(outgoing_));
  outgoing_.erase(outgoing_.begin(), outgoing_.begin() + written);
}

bool HostProgram::at_rest() const {
  if (ended_ || display_.deaf()) return true;
  if (display_.replies_waiting() > 0) return false;
  if (polls_)
    return !updating_ && (quiet_polls_ >= kQuietPollsAtRest || empty_polls_ >= kEmptyPollsAtRest);
  if (!stirred_ || reads_after_end_ > 0) return false;
  return silence() > std::min(kSilenceAtRest, options_.patience / 2) ||
         steady_now() > *stirred_ + kLongestReaction;
}

bool HostProgram::pausing() const {
  return !polls_ || !updating_ || ended_ || silence() > kSilenceOfPause;
}

HostFailure HostProgram::restlessness() const {
  const std::string time = in_seconds(options_.patience);
  if (packets_ == 0 && (stray_bytes_ > 0 || !incoming_.empty())) {
    return HostFailure("the host's program sent bytes, but no whole packet of the small protocol",
                       "if your display has the protocol turned off, give --no-protocol");
  }
  if (packets_ == 0) {
    return HostFailure(
        fmt::format("the host's program has been silent for {}: it has {}", time,
                    connections_ > 0 ? "connected, but sent nothing" : "not spoken to the display"),
        "in --run, {port} stands for tcp://127.0.0.1:N, {number} for that N, and {pty} for a "
        "pseudo-terminal");
  }
  if (answers_ == 0) {
    return HostFailure("the display has accepted none of the packets of the host's program",
                       "check their lengths and checksums, and give --address if it selects one");
  }
  const std::string remedy = "if it is only slow, give a longer --timeout";
  if (silence() > options_.patience / 2)
    return HostFailure(fmt::format("the host's program has been silent for {}", time), remedy);
  if (display_.replies_waiting() > 0) {
    return HostFailure(
        fmt::format("the host's program has not fetched the display's replies in {}", time),
        remedy);
  }
  return HostFailure(fmt::format("the host's program has not come to rest in {}", time),
                     "--trace shows what it sends; " + remedy);
}

}  // namespace edipc
