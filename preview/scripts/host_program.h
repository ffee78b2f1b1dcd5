// Runs the host's program in step with a UI script.
#pragma once

#include <functional>

#include "simulator/link/host_socket.h"
#include "simulator/link/serial_end.h"
#include "support/error.h"
#include "support/os/child.h"

namespace edipc {

struct HostOptions {
  /// For the system's shell, with `{port}`, `{number}` or `{pty}` where the display is to be named.
  std::string command{};
  /// How long any one wait may take, in real time.
  Duration patience = 10s;
  sim::LineOptions line{};
};

/// The program has crashed, is silent or does not take its replies, so the test cannot go on.
class HostFailure : public InputError {
 public:
  using InputError::InputError;
};

/// The program gets answers only while a step waits for it, one packet at a time, and the display's
/// clock stands still meanwhile. So what a step sees depends on what the program sends, and not on
/// how fast it runs.
///
/// An *empty poll* asks for replies when there are none. The program is *at rest* once it has
/// fetched all replies and then made two empty polls with no command between them, or six in all.
/// One that never polls can only be judged by its silence.
///
/// Every wait may throw HostFailure, and Interrupted.
class HostProgram {
 public:
  using Condition = std::function<bool()>;

  /// `on_packet` is called after each packet of commands. Throws UsageError and LinkError.
  HostProgram(sim::Display& display, HostOptions options, std::function<void()> on_packet);

  void come_to_rest();
  /// Waits until it holds while the program is at rest. False if that does not happen in time.
  bool await_at_rest(const Condition& holds);
  /// Likewise, but it is enough that it comes true and the program then makes any pause.
  bool await_appearance(const Condition& holds);
  /// Serves the program for so much real time.
  void serve_for(Duration time);
  /// The display has been switched off and on.
  void notice_power_on();
  /// Makes sure that it has survived the last step, and stops it.
  void finish();

  /// Why a wait may have been in vain: "the program has ended".
  [[nodiscard]] std::string explain_wait() const;

 private:
  /// Handles one packet, or waits a moment for one.
  void serve();
  void listen();
  std::optional<Bytes> take_packet();
  void answer(const Bytes& packet);
  void pass_plain_bytes();
  void run_commands(ByteView commands);
  void note_fetch();
  void flush();

  [[nodiscard]] bool at_rest() const;
  [[nodiscard]] bool pausing() const;
  [[nodiscard]] Duration silence() const { return steady_now() - last_heard_; }
  [[nodiscard]] HostFailure restlessness() const;

  sim::Display& display_;
  HostOptions options_;
  std::function<void()> on_packet_;
  bool has_protocol_;
  std::unique_ptr<sim::HostSocket> socket_;
  std::unique_ptr<sim::SerialEnd> end_;
  /// After the socket, so that it is stopped before its line goes dead.
  std::unique_ptr<os::Child> child_;

  Bytes incoming_;
  Bytes outgoing_;
  Bytes last_commands_;
  unsigned connections_ = 0;
  /// It has ended well, and all that it sent is served.
  bool ended_ = false;
  int reads_after_end_ = 0;
  std::size_t packets_ = 0;
  std::size_t answers_ = 0;
  std::size_t stray_bytes_ = 0;
  Duration last_heard_;

  /// It has shown that it polls.
  bool polls_ = false;
  /// Commands have come since the last empty poll.
  bool updating_ = false;
  /// Since the last fetch: in a row, and in all.
  int quiet_polls_ = 0;
  int empty_polls_ = 0;
  /// When it first sent commands, or last fetched a reply.
  std::optional<Duration> stirred_;
  /// Counts the packets of commands.
  std::size_t changes_ = 0;
};

}  // namespace edipc
