// The display's end of a serial line.
#pragma once

#include <random>

#include "simulator/display.h"

namespace edipc::sim {

struct LineOptions {
  /// Ignored for a display that has no protocol.
  bool protocol = true;
  /// The address pins. 7 is selected after a reset, and 0 lets `#KA` choose.
  int address = 7;
  /// A two-wire adapter, which gives the host its own bytes back.
  bool echo = false;
  /// The share of packets that meet with some fault, and the seed that picks them.
  double fault_rate = 0;
  std::uint32_t seed = 1;
  /// It answers nothing while a block is written, and so acknowledges late.
  bool late_answers = false;
};

/// The display's end of a serial line: the small protocol, or plain bytes. It shares no code with
/// the flasher, so that each can expose the other's mistakes.
class SerialEnd {
 public:
  SerialEnd(Display& display, const LineOptions& options);

  /// Takes bytes that have just arrived. Without the protocol, those that find no room are lost.
  void receive(ByteView bytes);
  /// How many may come now without loss.
  [[nodiscard]] std::size_t room() const;
  /// What the display has answered.
  Bytes take_output();
  [[nodiscard]] std::size_t faults() const { return faults_; }
  /// The bytes that a full buffer has lost.
  [[nodiscard]] std::size_t overflowed() const { return overflowed_; }

 private:
  enum class Fault {
    kNone,
    kLosePacket,
    kLoseByte,
    kFlipBit,
    kNoiseBefore,
    kBusy,
    kLoseAnswer,
    kFlipAnswer,
    kNoiseInAnswer,
    kCount
  };

  void receive_plain(ByteView bytes);
  Bytes with_byte_faults(ByteView bytes);
  void receive_with_faults();
  void take(ByteView bytes);
  void end_frame();
  void answer_request(ByteView request);
  void send_frame(std::uint8_t start, ByteView data);
  std::size_t pick(std::size_t count) { return random_() % count; }
  Bytes noise();

  Display& display_;
  LineOptions options_;
  Bytes output_;
  Bytes echo_;

  Bytes frame_;
  Duration last_byte_{};
  Bytes last_sent_;
  unsigned restarts_seen_ = 0;
  bool selected_;
  std::uint8_t send_packet_bytes_;
  /// In hundredths of a second.
  std::uint8_t frame_timeout_;

  std::mt19937 random_;
  /// The host's frame, before a fault befalls it.
  Bytes intact_;
  bool refuse_next_ = false;
  std::size_t faults_ = 0;
  std::size_t overflowed_ = 0;
};

}  // namespace edipc::sim
