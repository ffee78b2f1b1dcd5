// A stream of commands to one display, with or without the protocol.
//
// A Port moves bytes, a Wire takes an adapter's echo out, and SmallProtocol frames them. A
// Connection finds the display on top of those, and knows when its commands are done by a *mark*:
// a few bytes that the display is told to send back. A *slip*, thrown as Hiccup, leaves open
// whether the last bytes arrived. Nothing is then sent twice blindly: the connection waits for the
// line to clear, completes any open command with *filler*, and proves with a mark that commands run
// again. A *tag* is a number that is left in the display's RAM, where no restart spares it. Finding
// it again shows that this is the same unit, and that it has had power all the time.
#pragma once

#include "backends/devices/device.h"
#include "flasher/marks.h"
#include "flasher/small_protocol.h"

namespace edipc {

enum class ProtocolUse { kDetect, kOn, kOff };

enum class Search {
  /// All rates, several times over.
  kThorough,
  /// All rates once, for one who will ask again.
  kSweep,
  /// One question at the first rate.
  kKnock,
};

/// The search has ended without an answer.
class NoDisplay : public BrokenLink {
 public:
  using BrokenLink::BrokenLink;
};

struct LinkOptions {
  /// The first rate to try, and whether to try others.
  std::optional<int> baud{};
  bool scan = true;
  ProtocolUse protocol = ProtocolUse::kDetect;
  /// RTS/CTS without the protocol. Unless stated, only the displays that have no protocol use it.
  std::optional<bool> handshake{};
  std::optional<int> address{};
  /// The address that a new power-on macro gives the display.
  std::optional<int> address_after_restart{};
  /// For each answer.
  Duration timeout = 1s;
  /// Given to the display, which then gives up on a broken packet sooner than its usual 2 s.
  std::optional<Duration> frame_timeout{};
  /// How often one block or question is tried again.
  int retries = 25;
  /// Needed only for a display that cannot answer, or whose version text names no known model.
  const Device* device = nullptr;
  Search search = Search::kThorough;
  /// For a knock, in place of `timeout`.
  std::optional<Duration> knock_patience{};
  Trace trace{};
  /// Once this gives true, the work ends with Interrupted.
  std::function<bool()> cancelled{};
};

struct LinkCounts {
  int retries = 0;
  int refused = 0;
  /// For a busy display.
  Duration waited{};
};

/// Everything here throws LinkError.
class Connection {
 public:
  /// Finds the display. With the protocol on, no command is sent yet.
  Connection(Port& port, LinkOptions options);
  /// Restores the frame timeout, and on a bus the selection.
  ~Connection();
  Connection(const Connection&) = delete;

  /// Leaves the display ready for a command, even if an earlier flash was cut off inside a block.
  void make_ready();
  /// Uses the model's packet size or handshake from now on.
  void adopt(const Device& device, Firmware firmware);

  /// Throws Hiccup.
  void send(ByteView bytes);
  /// Sends `commands`, waits until the display has carried out all that was sent, and gives its
  /// replies since the last call. That ends a timed series of macros. Throws Hiccup.
  Bytes collect(ByteView commands = {});
  /// The same after a flash write, where no command can take long.
  void await_write();
  /// What the display says by itself within `time`. Throws Hiccup.
  Bytes listen(Duration time);
  /// Sends commands that may safely run twice, and gives what came while they ran.
  Bytes ask(ByteView commands);
  /// Replies that no question was waiting for.
  void keep_stray(ByteView replies);
  Bytes take_strays() { return std::exchange(strays_, {}); }
  /// Gets each question and its answer.
  std::function<void(ByteView, ByteView)> on_answer;

  /// After a Hiccup: fills up any unfinished command, of which `unfinished` bytes are known,
  /// and proves that the display takes commands again.
  void recover(const Hiccup& hiccup, std::size_t unfinished);
  /// Waits until the display is back, as far as that shows without a command. Gives how long it was
  /// seen to be silent.
  Duration await_restart(std::optional<int> new_address);
  /// After that, waits until its power-on macro is done.
  void await_start_up();

  /// Asks once, and briefly. With the protocol on, that leaves the display's macros running.
  bool answers_now();
  /// After that has failed without the protocol: waits for the answer, which only a display that
  /// was busy still gives.
  bool was_only_busy();
  [[nodiscard]] Duration silent_for() const;

  /// False if the display cannot keep one. None of these three sends a command.
  bool put_tag(int tag);
  bool has_tag(int tag);
  /// As has_tag(), but false too if the answer does not come at once.
  bool shows_tag(int tag);

  [[nodiscard]] const LinkOptions& options() const { return options_; }
  [[nodiscard]] bool uses_protocol() const { return uses_protocol_; }
  /// Without the protocol or handshake lines, only waiting keeps the display's buffer from
  /// overflowing.
  [[nodiscard]] bool has_flow_control() const { return uses_protocol_ || handshake_; }
  [[nodiscard]] bool can_answer() const {
    return options_.device == nullptr || options_.device->has_escape;
  }
  [[nodiscard]] std::size_t packet_bytes() const { return packet_bytes_; }
  /// 0 where the port has no rate of its own.
  [[nodiscard]] int baud() const {
    return wire_.port().kind() == Port::Kind::kSerial ? wire_.baud() : 0;
  }
  /// Our first bytes complete any block that an earlier flash left open, which changes the flash.
  [[nodiscard]] bool may_have_ended_block() const { return may_have_ended_block_; }
  [[nodiscard]] bool echoes() const { return wire_.echoes(); }
  [[nodiscard]] LinkCounts counts() const;
  [[nodiscard]] Duration now() const { return wire_.port().now(); }
  /// For an answer that needs no work.
  [[nodiscard]] Duration short_patience() const {
    return options_.timeout / 4 + 2 * wire_.round_trip();
  }
  /// Waits until the line has been silent so long after the last byte has left.
  void pause(Duration time) { wire_.await_silence(time); }

 private:
  enum class Outcome { kDone, kBytesLost, kSilent };

  /// How the search asks: with the one request that also finds a display whose protocol is off,
  /// or after that with the documented one too.
  enum class Asking { kOnce, kBothWays };

  [[nodiscard]] std::vector<int> rates_to_try() const;
  bool take_rate(int rate);
  void find_display();
  bool search(const std::vector<int>& rates);
  bool sweep(const std::vector<int>& rates);
  bool answers(Duration patience, Asking asking);
  bool answers_after_filling(Duration limit);
  void leave_bus();

  /// `#X 255` keeps a display busy for 25.5 s.
  [[nodiscard]] Duration longest_command() const { return 25500ms + 2 * options_.timeout; }
  [[nodiscard]] std::string remedy_for_busy() const;
  void require_progress() const;
  SmallProtocol::Settings ask_settings();
  /// Gives the rounds of filler that it took.
  int synchronise(std::size_t unfinished);
  void settle(const Hiccup& hiccup);
  void fill(std::size_t count);
  std::size_t poll(Duration wait);
  Marks::Mark send_mark(Bytes commands = {});
  bool await_mark(const Marks::Mark& mark, Duration patience);
  Outcome finish(const Marks::Mark& first, Duration longest, Bytes& replies);
  Bytes finish_or_slip(ByteView commands, Duration longest);

  LinkOptions options_;
  Wire wire_;
  SmallProtocol protocol_;
  Marks marks_;
  const Device* device_;
  bool ready_ = false;
  bool uses_protocol_ = false;
  bool handshake_ = false;
  /// What every display takes, until the model is known.
  std::size_t packet_bytes_ = 64;
  /// What the display had before we changed it.
  std::optional<SmallProtocol::Settings> original_settings_;
  bool may_have_ended_block_ = false;
  bool tells_settings_ = false;
  Bytes strays_;
  Marks::Mark unanswered_;
  /// Since when, and how often, data has been offered without any being taken.
  Duration offered_since_{};
  int offers_ = 0;
  Duration last_heard_{};
  int hiccups_ = 0;
};

/// Fills up a block, ends a text, and is one of the few bytes that the terminal does not print.
inline constexpr std::uint8_t kFiller = '\r';

}  // namespace edipc
