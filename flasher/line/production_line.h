// Flashes displays on several ports at once, one unit after another.
//
// A *unit* is one display that is to be flashed, and its *payload* what it is to hold. Each port is
// a Station with a thread of its own, and each address on a port is a *seat*. A Station waits for a
// unit, lets a Visit plan, probe and write it, has judge() give the *verdict*, keeps the *record*,
// and watches the seat until that unit has gone. The ProductionLine has what the stations share:
// the log, the serial numbers, the count, and the directory numbers that a probe has measured.
#pragma once

#include <atomic>

#include "flasher/calibration/probe.h"
#include "flasher/line/serial_numbers.h"

namespace edipc {

/// How each unit gets a number, and an image with that number.
struct SerialPlan {
  /// Nothing if they are scanned.
  std::optional<int> first{};
  AskOperator ask{};
  /// Throws InputError, or UsageError for a text that the source cannot take.
  std::function<Program(const Serial&)> build{};
  /// Whether the source uses the number, so that an image tells its unit.
  bool changes_image = true;
  /// Forgets what was scanned unasked, and says whether there was any. It may be empty.
  std::function<bool()> drop_scans{};
};

struct LinePlan {
  std::vector<std::string> ports{};
  /// The displays on each port, if it is a bus.
  std::vector<int> addresses{};
  std::function<LinkOptions(const std::string& port)> link_options{};
  std::function<std::unique_ptr<Port>(const std::string&)> open = open_port;
  /// Passes time for a port that cannot be opened; the real time, unless it is set.
  std::function<void(const std::string& port, Duration)> pause{};

  RunFacts run{};
  /// Where measured directory numbers go.
  Path layout_file{};
  const Upload* since = nullptr;
  bool skip_identical = false;
  bool require_verify = false;
  bool calibrate = true;

  bool wait = false;
  bool loop = false;
  /// The loop ends when so many units have passed.
  std::optional<int> count{};
  std::optional<Path> log{};
  std::optional<SerialPlan> serials{};
  /// Runs for each unit, while its port is closed.
  std::function<AfterOutcome(const Unit&)> after{};
};

/// Each port's thread calls these, with the port's index.
class LineObserver {
 public:
  virtual ~LineObserver() = default;

  virtual void run_begins() {}
  /// Replaces whatever was shown for the port, a verdict too.
  virtual void status(std::size_t port, std::string text) = 0;
  virtual void progress(std::size_t port, std::size_t done, std::size_t total) = 0;
  virtual void remark(const Diagnostic& diagnostic) = 0;
  virtual void finished(std::size_t port, const Unit& unit) = 0;
  /// In a loop: all seats of the port still have the units that were last judged there.
  enum class Verdict { kPass, kFail };
  virtual void verdict_stands(std::size_t /*port*/, Verdict /*verdict*/) {}
  /// Once this is true, the units under way are finished, and none is waited for.
  [[nodiscard]] virtual bool has_left() const { return false; }
  virtual void run_ends() {}
};

class Station;

class ProductionLine {
 public:
  /// Throws InputError if the log cannot be written.
  ProductionLine(LinePlan line_plan, LineObserver& line_observer);
  ~ProductionLine();

  /// Returns when every port is done; with `loop`, that is after Ctrl-C or the count. A port that
  /// fails stops no other. When run again, it writes only what differs from the last time.
  void run(const Payload& load);

  /// Waits for a payload other than `held`, which is empty if the displays may lack it; nothing
  /// ends the watch.
  using NextEdit = std::function<std::optional<Payload>(const Bytes& held)>;
  /// Runs the line for `load`, and then for each edit.
  void watch(Payload load, const NextEdit& next_edit);

  // The rest is for the stations, from any thread.

  /// Whether no further unit is to be waited for.
  [[nodiscard]] bool is_closing() const;
  void close() { closed_ = true; }
  /// Once a record is lost, no further unit is begun.
  [[nodiscard]] bool has_lost_a_record() const { return lost_a_record_; }
  /// False while the units under way would complete the count. Otherwise finish() or withdraw()
  /// must follow.
  bool admit();
  void withdraw();
  void finish(std::size_t port, const Unit& unit);

  /// Keeps what a probe has measured, and gives the layout to link the payload with.
  Layout learn(const Payload& load, ProbeResult& probe, FlashReport& report);
  /// What a real display has confirmed since the line started, if any has.
  std::optional<Layout> learnt();

  /// Only with `plan.serials`.
  SerialNumbers& serial_numbers() { return *serial_numbers_; }

  const LinePlan plan;
  LineObserver& observer;

 private:
  UnitLog log_;
  std::unique_ptr<SerialNumbers> serial_numbers_;
  std::atomic<bool> closed_ = false;
  std::atomic<bool> lost_a_record_ = false;

  std::mutex count_mutex_;
  int under_way_ = 0;
  int passed_ = 0;
  int failed_ = 0;

  std::mutex layout_mutex_;
  std::optional<Layout> learnt_;
  std::vector<std::unique_ptr<Station>> stations_;
};

}  // namespace edipc
