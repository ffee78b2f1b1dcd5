// Flashes displays on several ports at once, one unit after another.
#pragma once

#include <atomic>

#include "backends/images/calibration.h"
#include "flasher/line/unit.h"
#include "flasher/line/unit_log.h"

namespace edipc {

/// What a unit is to hold.
struct Payload {
  Upload upload{};
  /// Only a source can be linked again, for a display with other directory numbers.
  std::optional<Program> program{};
  Layout layout{};
  std::optional<FlashImage> base{};
};

struct LinePlan {
  std::vector<std::string> ports{};
  /// The displays on each port, if it is a bus.
  std::vector<int> addresses{};
  std::function<LinkOptions(const std::string& port)> link_options{};
  std::function<std::unique_ptr<Port>(const std::string&)> open = open_port;

  /// The file's name for the records, and where measured directory numbers go.
  Path file{};
  Path layout_file{};
  const Upload* since = nullptr;
  bool skip_identical = false;
  bool require_verify = false;
  bool calibrate = true;

  bool wait = false;
  bool loop = false;
  std::optional<Path> log{};
  std::optional<int> first_serial{};
  /// Builds the source for one unit. Throws InputError.
  std::function<Payload(int serial)> build_for{};
};

/// Each port's thread calls these, with the port's index.
class LineObserver {
 public:
  virtual ~LineObserver() = default;

  virtual void status(std::size_t port, std::string text) = 0;
  virtual void progress(std::size_t port, std::size_t done, std::size_t total) = 0;
  virtual void remark(const Diagnostic& diagnostic) = 0;
  virtual void finished(std::size_t port, const Unit& unit) = 0;
};

class Station;

class ProductionLine {
 public:
  /// Throws InputError if the log cannot be written.
  ProductionLine(LinePlan line_plan, LineObserver& line_observer);
  ~ProductionLine();

  /// Returns when every port is done; with `loop`, that is after Ctrl-C. A port that fails stops
  /// no other. When run again, it writes only what differs from the last time.
  void run(const Payload& load);

  /// Keeps what a probe has measured, and gives the layout to link with.
  Layout learn(const Device& device, Findings findings, const Witness& witness,
               std::vector<std::string>& notes);
  /// What a real display has confirmed since the line started, if any has.
  std::optional<Layout> learnt();

  const LinePlan plan;
  LineObserver& observer;
  UnitLog log;
  /// Once a record is lost, no further unit is begun.
  std::atomic<bool> log_failed = false;

 private:
  std::mutex layout_mutex_;
  std::optional<Layout> learnt_;
  std::vector<std::unique_ptr<Station>> stations_;
};

}  // namespace edipc
