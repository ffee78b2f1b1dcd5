// Reads the host's bytes and the macros, and runs their commands.
#pragma once

#include "simulator/firmware/machine.h"

namespace edipc::sim {

/// Reads the stream from the host and the macros in flash: commands in either mode, terminal
/// text, and the writes of an upload.
class Interpreter {
 public:
  explicit Interpreter(Machine& machine) : m_(machine) {}

  void receive(ByteView bytes);
  /// What has come but is not yet begun.
  [[nodiscard]] std::size_t backlog() const { return starved_ ? 0 : input_.size() - position_; }
  [[nodiscard]] bool inside_command() const { return starved_ || write_remaining_ > 0; }
  void drop_input();

  /// Carries out the next thing, from a macro if one runs; false if there is nothing to do.
  bool step();

 private:
  enum class Sender { kHost, kMacro };

  /// Gives the bytes used. Throws TruncatedError, or InputError for an unknown command.
  std::size_t run_one(ByteView bytes, Sender sender);
  std::size_t begin_write(ByteView bytes);
  void step_macro();
  void step_host();

  Machine& m_;
  Bytes input_;
  std::size_t position_ = 0;
  /// The bytes that were used before `input_`.
  std::size_t offset_ = 0;
  /// The input ends inside a command.
  bool starved_ = false;
  Address write_address_{};
  std::size_t write_remaining_ = 0;
  /// Where the layout is a guess: the form of the writes that the host was last seen to use.
  std::optional<FileForm> foreign_form_;
};

}  // namespace edipc::sim
