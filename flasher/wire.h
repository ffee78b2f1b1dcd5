// A port with a trace and without echo.
#pragma once

#include <functional>
#include <string>

#include "flasher/ports/port.h"

namespace edipc {

/// The link slipped: what was sent last may or may not have arrived.
class Hiccup : public std::exception {
 public:
  /// kClear says that a request has since been answered properly.
  enum class Line { kUnknown, kClear };

  explicit Hiccup(const char* cause, Line line = Line::kUnknown) : cause_(cause), line_(line) {}
  [[nodiscard]] bool left_line_clear() const { return line_ == Line::kClear; }
  [[nodiscard]] const char* what() const noexcept override { return cause_; }

 private:
  const char* cause_;
  Line line_;
};

/// Gets '>' or '<' and the bytes.
using Trace = std::function<void(char, ByteView)>;

/// A port with a trace, an adapter's echo taken out, and timeouts that allow for the baud rate.
class Wire {
 public:
  /// Once `cancelled` gives true, reading and writing throw Interrupted.
  Wire(Port& port, Trace trace, std::function<bool()> cancelled)
      : port_(port), trace_(std::move(trace)), cancelled_(std::move(cancelled)) {}

  /// For the last words, which are said even after Ctrl-C.
  void ignore_cancelling() { cancelled_ = nullptr; }

  [[nodiscard]] Port& port() const { return port_; }
  void set_baud(int baud);
  [[nodiscard]] int baud() const { return baud_; }

  /// Throws Hiccup if the echo differs.
  void write(ByteView bytes);
  /// `count` bytes, or fewer if the line stays silent for `timeout` after all is sent.
  Bytes read(std::size_t count, Duration timeout);
  /// What has come by then, without waiting for more.
  Bytes read_some(Duration timeout);
  /// Drops what comes, until the line has been silent for `time` or seems never to be.
  void await_silence(Duration time);

  /// Sends bytes to a display that may not be there, and reads until `done` likes the answer,
  /// which has any echo taken off. Success settles whether there is an echo.
  bool probe(ByteView bytes, Duration timeout, const std::function<bool(ByteView)>& done);

  [[nodiscard]] bool echoes() const { return echoes_; }
  /// How long the last successful probe took.
  [[nodiscard]] Duration round_trip() const { return round_trip_; }

 private:
  void put(ByteView bytes);
  Bytes get(std::size_t most, Duration timeout);

  Port& port_;
  Trace trace_;
  std::function<bool()> cancelled_;
  Duration round_trip_{};
  int baud_ = 0;
  bool echoes_ = false;
  Bytes unread_;
  /// When the last byte written will have left.
  Duration sent_by_{};
};

}  // namespace edipc
