// The client's end of telnet (RFC 854) with its serial port option (RFC 2217).
#pragma once

#include <bitset>
#include <map>
#include <optional>
#include <utility>

#include "support/bytes.h"

namespace edipc {

class Telnet {
 public:
  static constexpr std::uint8_t kInterpretAsCommand = 255;
  static constexpr std::uint8_t kWill = 251;

  enum class Setting : std::uint8_t { kBaudRate = 1, kDataBits, kParity, kStopBits, kControl };

  /// Queues the offers of 8-bit data and of port control.
  Telnet();

  /// Takes what the server sent, split anywhere, and gives the data in it.
  Bytes receive(ByteView bytes);
  void send(ByteView data);
  void request(Setting setting, ByteView value);
  /// What is to go to the server.
  Bytes take_output() { return std::exchange(output_, {}); }

  /// Nothing until the server has said whether it lets its port be controlled.
  [[nodiscard]] std::optional<bool> controls_port() const { return controls_port_; }
  /// What the server has answered to the last request for this setting.
  [[nodiscard]] std::optional<Bytes> confirmed(Setting setting) const;

 private:
  enum class State { kData, kCommand, kOption, kSubnegotiation, kSubnegotiationCommand };

  void negotiate(std::uint8_t option);
  void end_subnegotiation();

  State state_ = State::kData;
  std::uint8_t verb_ = 0;
  Bytes subnegotiation_;
  Bytes output_;
  std::bitset<256> refused_do_;
  std::bitset<256> refused_will_;
  std::optional<bool> controls_port_;
  std::map<Setting, Bytes> confirmed_;
};

}  // namespace edipc
