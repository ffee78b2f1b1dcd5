// A stream of commands to one display.
#pragma once

#include <vector>

#include "backends/devices/device.h"
#include "flasher/small_protocol.h"

namespace edipc {

enum class ProtocolUse { kDetect, kOn, kOff };

struct LinkOptions {
  /// The first rate to try, and whether to try others.
  std::optional<int> baud{};
  bool scan = true;
  ProtocolUse protocol = ProtocolUse::kDetect;
  /// RTS/CTS even for a display that has the protocol.
  bool handshake = false;
  std::optional<int> address{};
  /// The address that a new power-on macro gives the display.
  std::optional<int> address_after_restart{};
  /// For each answer.
  Duration timeout = 1s;
  /// Given to the display, which then gives up on a broken packet sooner than its usual 2 s.
  std::optional<Duration> frame_timeout{};
  /// How often one block or question is tried again.
  int retries = 25;
  /// Needed only for a display that cannot answer.
  const Device* device = nullptr;
  Trace trace{};
};

/// A stream of commands to one display, with or without the protocol.
class Connection {
 public:
  /// Finds the display, and leaves it ready for a command, even if an earlier flash was cut off
  /// inside a block. Throws LinkError, like everything here.
  Connection(Port& port, LinkOptions options);
  ~Connection();
  Connection(const Connection&) = delete;

  /// Uses the model's packet size or handshake from now on.
  void adopt(const Device& device, Firmware firmware);

  /// Throws Hiccup.
  void send(ByteView bytes);
  /// Waits until the display has carried out all that was sent, and gives its replies since the
  /// last call. Throws Hiccup.
  Bytes collect();
  /// What the display says by itself within `time`. Throws Hiccup.
  Bytes listen(Duration time);
  /// Sends commands that may safely run twice, and gives their replies.
  Bytes ask(ByteView commands);

  /// After a Hiccup: fills up any unfinished command, of which `unfinished` bytes are known,
  /// and proves that the display takes commands again.
  void recover(const Hiccup& hiccup, std::size_t unfinished);
  void await_restart();

  [[nodiscard]] const LinkOptions& options() const { return options_; }
  [[nodiscard]] bool uses_protocol() const { return uses_protocol_; }
  [[nodiscard]] bool uses_handshake() const { return handshake_; }
  [[nodiscard]] bool can_answer() const {
    return options_.device == nullptr || options_.device->has_escape;
  }
  [[nodiscard]] std::size_t packet_bytes() const { return packet_bytes_; }
  /// 0 where the port has no rate of its own.
  [[nodiscard]] int baud() const {
    return wire_.port().kind() == Port::Kind::kSerial ? wire_.baud() : 0;
  }
  [[nodiscard]] bool echoes() const { return wire_.echoes(); }
  [[nodiscard]] int retries() const { return hiccups_ + protocol_.refusals(); }
  [[nodiscard]] Duration now() const { return wire_.port().now(); }

 private:
  [[nodiscard]] std::vector<int> rates_to_try() const;
  void find_display();
  bool answers();
  bool answers_after_filling();
  void synchronise(std::size_t unfinished, bool after_restart = false);
  void settle(const Hiccup& hiccup);
  void fill(std::size_t count);
  Bytes poll(Duration wait);
  std::optional<Bytes> await_mark(Duration patience);

  LinkOptions options_;
  Wire wire_;
  SmallProtocol protocol_;
  bool uses_protocol_ = false;
  bool handshake_ = false;
  /// What every display takes, until the model is known.
  std::size_t packet_bytes_ = 64;
  Duration frame_timeout_ = 2s;
  Duration last_heard_{};
  int hiccups_ = 0;
  std::uint64_t marks_;
};

}  // namespace edipc
