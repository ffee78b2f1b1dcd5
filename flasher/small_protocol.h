// The host's end of the small protocol.
#pragma once

#include <optional>

#include "flasher/wire.h"

namespace edipc {

/// The host's end of the small protocol. Packets have no sequence number, so nothing here sends
/// one twice unless the display refused it; every doubt is a Hiccup.
class SmallProtocol {
 public:
  SmallProtocol(Wire& wire, Duration timeout) : wire_(wire), timeout_(timeout) {}

  /// Whether a display answers at the wire's rate, after selecting `address` if there is one.
  bool detect(std::optional<int> address);

  /// Backs off while the display's buffer is full. Throws LinkError if that never ends.
  void send(ByteView data);
  /// The next part of the display's send buffer.
  Bytes fetch();

  struct Buffers {
    std::size_t replies_waiting;
    std::size_t room;
  };
  Buffers buffers();

  struct Settings {
    std::size_t largest_packet;
    std::size_t reply_packet;
    Duration frame_timeout;
  };
  Settings settings();
  void configure(std::size_t reply_packet, Duration frame_timeout);

  void select(int address, bool selected);

  /// When the display last answered properly, and how many packets it has refused.
  [[nodiscard]] Duration last_heard() const { return last_heard_; }
  [[nodiscard]] int refusals() const { return refusals_; }

 private:
  /// True for ACK, false for NAK.
  bool transmit(std::uint8_t start, ByteView data);
  void request(ByteView data);
  Bytes request_answer(char letter, std::uint8_t start, std::optional<std::size_t> length);
  std::optional<Bytes> read_frame(std::uint8_t start);
  std::optional<std::uint8_t> read_first_byte();

  Wire& wire_;
  Duration timeout_;
  Duration last_heard_{};
  int refusals_ = 0;
};

}  // namespace edipc
