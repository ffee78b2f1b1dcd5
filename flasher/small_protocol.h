// The host's end of the small protocol: see docs/flashing.md.
#pragma once

#include <optional>

#include "flasher/wire.h"

namespace edipc {

/// The display has refused one packet for longer than any command takes.
class StaysBusy : public std::exception {};

/// Packets have no sequence number, so nothing here sends one twice unless the display refused it;
/// every doubt is a Hiccup.
class SmallProtocol {
 public:
  static constexpr Duration kUsualFrameTimeout = 2s;

  SmallProtocol(Wire& wire, Duration timeout) : wire_(wire), timeout_(timeout) {}

  /// Whether a display answers at the wire's rate, after selecting `address` if there is one. It
  /// sends only requests, which neither show on the terminal nor stop a timed macro.
  bool detect(std::optional<int> address, Duration patience);
  enum class Heard { kNothing, kProtocol, kPlainBytes };
  /// Also finds a display whose protocol is off, and prints nothing on its terminal either.
  Heard detect_either(Duration patience);

  /// Backs off while the display's buffer is full. Throws StaysBusy after `longest_busy`.
  void send(ByteView data, Duration longest_busy);
  /// The next part of the display's send buffer.
  Bytes fetch();

  struct Settings {
    std::size_t largest_packet;
    std::size_t reply_packet;
    Duration frame_timeout;
  };
  Settings settings();
  void configure(std::size_t reply_packet, Duration new_timeout);
  /// Like detect(), it asks once and never throws Hiccup.
  std::optional<std::size_t> glance_at_reply_packet(Duration patience);

  /// Leaves an RS-485 bus as it is after power-on, where only address 7 is selected.
  void leave_bus(int address, Duration patience);

  /// After so long the display drops half a packet.
  Duration frame_timeout = kUsualFrameTimeout;

  struct Counts {
    /// NAKs, whether for a full buffer or a bad checksum.
    int refused = 0;
    /// Those that came although there was room.
    int damaged = 0;
    Duration waited{};
  };
  [[nodiscard]] const Counts& counts() const { return counts_; }
  /// When the display last answered properly.
  [[nodiscard]] Duration last_heard() const { return last_heard_; }

 private:
  enum class Selecting : std::uint8_t { kSelect = 'S', kDeselect = 'D' };

  /// False if no display acknowledges within `patience`.
  bool address_display(Selecting how, int address, Duration patience);
  bool select_alone(int address, Duration patience);
  [[nodiscard]] Duration patience_for_absent(Duration patience) const;
  /// True for ACK, false for NAK.
  bool transmit(std::uint8_t start, ByteView data);
  std::uint8_t ask_after_silence();
  std::size_t room();
  void request(ByteView data);
  Bytes request_answer(char letter, std::uint8_t start, std::optional<std::size_t> length);
  std::optional<Bytes> read_frame(std::uint8_t start);
  std::optional<std::uint8_t> read_first_byte(Duration patience);

  Wire& wire_;
  Duration timeout_;
  Duration last_heard_{};
  Counts counts_;
};

}  // namespace edipc
