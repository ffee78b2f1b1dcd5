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
    /// Each unit as it ends. Otherwise they are printed at the end, in the order of their ports.
    bool at_once = false;
    bool tally = false;
    /// Whether the results are kept even if standard output closes.
    bool has_log = false;
    /// Whether a port has several addresses.
    bool has_sets = false;
  };
  LinePrinter(std::vector<std::string> ports, Style style)
      : ports_(std::move(ports)), style_(style) {}

  void run_begins() override;
  void status(std::size_t port, std::string text) override;
  void progress(std::size_t port, std::size_t done, std::size_t total) override;
  void remark(const Diagnostic& diagnostic) override;
  void finished(std::size_t port, const Unit& unit) override;
  void verdict_stands(std::size_t port, Verdict verdict) override;
  [[nodiscard]] bool has_left() const override;
  void run_ends() override;

  /// The worst of the last run's units.
  [[nodiscard]] ExitStatus exit_status() const { return status_; }

 private:
  void print_remark(const Diagnostic& diagnostic);
  void take_result(std::size_t port, const Unit& unit);
  void print_unit(const Unit& unit) const;
  void print_verdict(const std::string& line) const;

  std::vector<std::string> ports_;
  Style style_;
  /// Only during a run.
  std::unique_ptr<ProgressBars> bars_;
  std::multimap<std::size_t, Unit> unprinted_;
  /// For each port: whether its verdict has been printed since it last waited.
  std::vector<std::uint8_t> told_ = std::vector<std::uint8_t>(ports_.size());
  ExitStatus status_ = ExitStatus::kDone;
  int passed_ = 0;
  int failed_ = 0;
};

}  // namespace edipc::cli
