#include "cli/line_printer.h"

#include <fmt/core.h>

#include <cstdio>

#include "cli/console.h"
#include "support/os/interrupts.h"

namespace edipc::cli {
namespace {

ExitStatus status_of_unit(const Unit& unit) try {
  if (unit.failure) std::rethrow_exception(unit.failure);
  return unit.error ? ExitStatus::kLinkFailed : ExitStatus::kDone;
} catch (const std::exception& error) {
  return status_of(error);
}

/// On standard error, which keeps it out of the JSON.
void print_output_of_after(const Unit& unit) {
  if (!unit.after) return;
  const std::string_view output = trim(unit.after->output);
  if (output.empty()) return;
  for (std::string_view line : split(output, '\n')) {
    if (line.ends_with('\r')) line.remove_suffix(1);
    print_error(fmt::format("  | {}\n", printable(line)));
  }
}

}  // namespace

void LinePrinter::run_begins() {
  status_ = ExitStatus::kDone;
  const auto look = style_.bars ? ProgressBars::Look::kShown : ProgressBars::Look::kHidden;
  bars_ = std::make_unique<ProgressBars>(ports_, look);
}

void LinePrinter::status(std::size_t port, std::string text) {
  if (text.starts_with("waiting")) told_[port] = 0;
  if (!style_.bars && text.starts_with("waiting"))
    remark({.severity = Severity::kNote, .message = text, .location = {ports_[port]}});
  bars_->set_text(port, std::move(text));
}

void LinePrinter::progress(std::size_t port, std::size_t done, std::size_t total) {
  bars_->update(port, done, total);
}

void LinePrinter::print_remark(const Diagnostic& diagnostic) {
  report(diagnostic);
  if (diagnostic.severity == Severity::kError) status_ = std::max(status_, ExitStatus::kBadInput);
}

void LinePrinter::remark(const Diagnostic& diagnostic) {
  if (!bars_) return print_remark(diagnostic);
  bars_->print_above([&] { print_remark(diagnostic); });
}

void LinePrinter::print_unit(const Unit& unit) const {
  if (unit.error) {
    report(*unit.error);
    print_error(aftermath_of(unit));
  }
  if (style_.json) {
    print(unit.record);
  } else if (!unit.error) {
    print(summary_of(unit));
  }
  print_output_of_after(unit);
}

void LinePrinter::print_verdict(const std::string& line) const {
  if (style_.json) {
    print_error(line);
  } else {
    print(line);
  }
}

void LinePrinter::take_result(std::size_t port, const Unit& unit) {
  status_ = std::max(status_, status_of_unit(unit));
  if (unit.error) {
    ++failed_;
  } else {
    ++passed_;
  }
  if (style_.at_once) {
    print_unit(unit);
  } else {
    unprinted_.emplace(port, unit);
  }
  if (!style_.tally) return;
  print_verdict(fmt::format("{} {}; {} passed and {} failed so far\n", unit.error ? "FAIL" : "PASS",
                            name_of(unit), passed_, failed_));
  told_[port] = style_.has_sets ? 0 : 1;
}

void LinePrinter::finished(std::size_t port, const Unit& unit) {
  bars_->print_above([&] { take_result(port, unit); });
  bars_->set_text(port, std::string(result_word(unit)));
}

void LinePrinter::verdict_stands(std::size_t port, Verdict verdict) {
  const char* word = verdict == Verdict::kPass ? "PASS" : "FAIL";
  bars_->set_text(port, fmt::format("{}: unplug it", word));
  if (style_.bars || told_[port] != 0) return;
  told_[port] = 1;
  std::string line = fmt::format("the last unit is back, and keeps its {}", word);
  if (style_.has_sets) line = fmt::format("the set as a whole has {}", word);
  remark({.severity = Severity::kNote, .message = line, .location = {ports_[port]}});
}

bool LinePrinter::has_left() const {
  const bool results_are_lost = style_.tally && !style_.has_log && std::ferror(stdout) != 0;
  return console_has_closed() || results_are_lost;
}

void LinePrinter::run_ends() {
  bars_.reset();
  for (const auto& [port, unit] : unprinted_) print_unit(unit);
  unprinted_.clear();
}

}  // namespace edipc::cli
