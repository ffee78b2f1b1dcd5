// Does to a display what the steps of a UI script say.
#pragma once

#include "preview/monitor.h"
#include "preview/scripts/host_program.h"

namespace edipc {

struct TestOptions {
  /// May be null.
  const Project* project = nullptr;
  WarningPolicy warnings{};
  /// Takes the screens as they are, for the expected ones.
  bool update = false;
  std::optional<HostOptions> host{};
  /// Gets each line of the trace at once.
  std::function<void(const std::string&)> trace{};
};

/// Each step throws InputError if it fails. With a host, it first waits for that.
class Tester {
 public:
  /// Starts the host's program, if there is one.
  Tester(sim::Display& display, TestOptions options);

  /// For a step that acts on the display: gives it, once the host is at rest.
  sim::Display& display();
  /// Where to touch the key with this code.
  Point find_key(int code);
  void tap(Point point);
  void power_on(std::optional<Page> page);
  void run_macro(int number);
  /// By the display's clock; sleep() lets as much real time pass too, for the host.
  void wait(Duration time);
  void sleep(Duration time);

  void expect_screen(const Path& file);
  void expect_text(const std::u32string& text);
  void expect_no_text(const std::u32string& text);
  /// No bytes stand for no reply at all.
  void expect_reply(const Bytes& expected);
  void expect_outputs(int levels);

  /// Lets the step's macros end. Gives what has been found since the last call.
  std::vector<Diagnostic> end_step();
  /// After the last step.
  void finish();

  [[nodiscard]] bool has_host() const { return host_ != nullptr; }
  [[nodiscard]] int expectations() const { return expectations_; }
  /// Difference pictures, or when updating the new expected screens.
  std::map<Path, Bytes> take_pictures() { return std::move(pictures_); }

 private:
  void observe();
  /// Whether it holds now, or with a host comes to hold.
  bool comes_true(const HostProgram::Condition& holds);
  /// Adds what the host may have to do with it.
  [[nodiscard]] InputError failure(const std::string& cause, const std::string& remedy = {}) const;
  [[nodiscard]] std::string describe_replies() const;

  sim::Display& display_;
  TestOptions options_;
  Monitor monitor_;
  std::vector<Diagnostic> findings_;
  /// Those that no expectation has taken yet.
  Bytes replies_;
  bool started_ = false;
  int expectations_ = 0;
  std::map<Path, Bytes> pictures_;
  std::unique_ptr<HostProgram> host_;
};

}  // namespace edipc
