// Prints what happens on a production line.
#pragma once

#include "cli/progress_bars.h"
#include "cli/subcommand.h"
#include "flasher/line/production_line.h"

namespace edipc::cli {

class LinePrinter final : public LineObserver {
 public:
  struct Style {
    bool json = false;
    bool bars = false;
    /// Each unit as it ends. Otherwise finish() prints them, in the order of their ports.
    bool at_once = false;
    bool tally = false;
  };
  LinePrinter(std::vector<std::string> ports, Style style)
      : ports_(std::move(ports)), style_(style) {}

  void status(std::size_t port, std::string text) override;
  void progress(std::size_t port, std::size_t done, std::size_t total) override;
  void remark(const Diagnostic& diagnostic) override;
  void finished(std::size_t port, const Unit& unit) override;

  /// Around each run of the line. Gives the worst status of its units.
  void begin();
  ExitStatus finish();

 private:
  void print_unit(const Unit& unit) const;

  std::vector<std::string> ports_;
  Style style_;
  std::optional<ProgressBars> bars_;
  std::multimap<std::size_t, Unit> unprinted_;
  ExitStatus status_ = ExitStatus::kDone;
  int passed_ = 0;
  int failed_ = 0;
};

}  // namespace edipc::cli
