#include "cli/line_printer.h"

#include <fmt/core.h>

#include "cli/console.h"

namespace edipc::cli {
namespace {

ExitStatus status_of_unit(const Unit& unit) try {
  if (unit.failure) std::rethrow_exception(unit.failure);
  return ExitStatus::kDone;
} catch (const std::exception& error) {
  return status_of(error);
}

}  // namespace

void LinePrinter::begin() {
  status_ = ExitStatus::kDone;
  bars_.emplace(ports_, style_.bars);
}

void LinePrinter::status(std::size_t port, std::string text) {
  if (!style_.bars && text.starts_with("waiting"))
    remark({.severity = Severity::kNote, .message = text, .location = {ports_[port]}});
  bars_->set_text(port, std::move(text));
}

void LinePrinter::progress(std::size_t port, std::size_t done, std::size_t total) {
  bars_->update(port, done, total);
}

void LinePrinter::remark(const Diagnostic& diagnostic) {
  bars_->print_above([&] {
    report(diagnostic);
    if (diagnostic.severity == Severity::kError) status_ = std::max(status_, ExitStatus::kBadInput);
  });
}

void LinePrinter::print_unit(const Unit& unit) const {
  if (unit.error) report(*unit.error);
  if (style_.json || !unit.error) print(style_.json ? unit.record : summary_of(unit));
}

void LinePrinter::finished(std::size_t port, const Unit& unit) {
  const char* verdict = unit.error ? "FAIL" : "PASS";
  bars_->print_above([&] {
    status_ = std::max(status_, status_of_unit(unit));
    ++(unit.error ? failed_ : passed_);
    style_.at_once ? print_unit(unit) : static_cast<void>(unprinted_.emplace(port, unit));
    if (!style_.tally) return;
    (style_.json ? print_error : print)(fmt::format("{} {}; {} passed and {} failed so far\n",
                                                    verdict, name_of(unit), passed_, failed_));
  });
  bars_->set_text(
      port, style_.tally ? fmt::format("{}: unplug it", verdict) : std::string(result_word(unit)));
}

ExitStatus LinePrinter::finish() {
  bars_.reset();
  for (const auto& [port, unit] : std::exchange(unprinted_, {})) print_unit(unit);
  return status_;
}

}  // namespace edipc::cli
