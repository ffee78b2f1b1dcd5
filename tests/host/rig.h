// The host's C library wired to a virtual display, on that display's clock.
#pragma once

#include <deque>

#include "simulator/link/serial_end.h"
#include "tests/helpers/testing.h"
#include "tests/host/library.h"

namespace edipc::test {

/// A source as the display and its host get it.
struct Panel {
  /// Fails the test if the source has errors.
  explicit Panel(std::string_view source, CompileOptions options = {});

  /// Its tables live as long as the panel.
  edip_field field(std::string_view name);
  [[nodiscard]] edip_image image() const;

  Compilation compilation;
  Program program;
  /// Empty for a display without flash.
  Upload upload;

 private:
  std::deque<Bytes> tables_;
};

enum class Bus { kUart, kClocked };

struct RigOptions {
  sim::LineOptions line{};
  sim::DisplayOptions display{};
  Bus bus = Bus::kUart;
};

class Rig {
 public:
  /// The display holds the panel, and has run its power-on macro.
  explicit Rig(const Panel& panel, const RigOptions& options = {});
  Rig(const Rig&) = delete;

  edip_result write(ByteView bytes) { return edip_write(&host, bytes.data(), bytes.size()); }
  void switch_on();
  void tap(Point point);
  /// Polls until a poll succeeds without an event. Each is its kind, its number and its value, as
  /// in "B 1 75", or its data; or else "data 5", "lost" or "restarted".
  Words events();

  sim::Display display;
  std::unique_ptr<sim::SerialEnd> end;
  edip_display host{};
  /// Each that the host has written.
  std::vector<Bytes> packets;
  /// These may change a packet on its way to the display, and then the answer to it.
  std::function<void(Bytes&)> on_packet;
  std::function<void(Bytes&)> on_answer;
  /// If set, it stands in for the display's side of the line.
  std::function<int()> noise;

 private:
  void end_packet();
  int read(unsigned milliseconds);

  sim::LineOptions line_;
  Bus bus_;
  Bytes packet_;
  std::deque<std::uint8_t> arrived_;
};

}  // namespace edipc::test
