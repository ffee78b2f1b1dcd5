// Runs a command line that the user gave.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "support/duration.h"

namespace edipc::os {

struct ChildCommand {
  /// Where its standard output and standard error go.
  enum class Output { kOurStreams, kOurErrors, kKept };

  /// For the system's shell: sh, or cmd.exe.
  std::string line{};
  /// Added to our own environment.
  std::map<std::string, std::string> environment{};
  /// All of its standard input, which it need not read.
  std::string input{};
  Output output = Output::kOurStreams;
};

struct ChildEnd {
  int status = 0;
  /// The signal that ended it, or 0.
  int signal = 0;

  [[nodiscard]] bool succeeded() const { return status == 0 && signal == 0; }
  /// "ended with status 3", or "was ended by signal 11".
  [[nodiscard]] std::string in_words() const {
    if (signal != 0) return "was ended by signal " + std::to_string(signal);
    return "ended with status " + std::to_string(status);
  }
};

/// A shell and all that it starts. It inherits no port or file of ours, and Ctrl-C does not reach
/// it: its owner watches stop_requested(). For one thread at a time.
class Child {
 public:
  /// Throws std::system_error. A command that does not exist shows in the shell's status.
  explicit Child(const ChildCommand& command);
  /// Stops whatever still runs.
  ~Child();
  Child(const Child&) = delete;

  /// Nothing if it still runs after `limit`.
  std::optional<ChildEnd> wait(Duration limit);
  std::optional<ChildEnd> poll() { return wait(Duration()); }
  /// Ends it and its children; by force, if a request has not done so within a second. One that has
  /// ended by itself keeps its own status.
  ChildEnd stop();

  /// With Output::kKept, the last kMostOutput bytes of what it has written.
  [[nodiscard]] std::string output() const;
  static constexpr std::size_t kMostOutput = 64 << 10;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace edipc::os
