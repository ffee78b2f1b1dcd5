// Collects a build's diagnostics.
#pragma once

#include <set>
#include <tuple>

#include "compiler/sources/source_file.h"
#include "compiler/warnings.h"

namespace edipc {

/// Thrown once an error is reported after which going on would be useless.
struct Abort {};

/// Thrown where a statement fails only because of an error that is reported already.
struct AlreadyReported {};

/// Collects the diagnostics of one build, each only once.
class Reporter {
 public:
  explicit Reporter(WarningPolicy policy) : policy_(std::move(policy)) {}

  /// Throws Abort at the limit of errors.
  void error(const Place& place, const std::string& message, const std::string& remedy = {});
  void warn(Warning warning, const Place& place, const std::string& message,
            const std::string& remedy = {});
  void warn_of(const Losses& losses, const Place& place) {
    for (const Loss& loss : losses) warn(warning_for(loss), place, loss.message, loss.remedy);
  }
  /// Says nothing if this warning has come up for the same `topic` before.
  void warn_once(Warning warning, std::string topic, const Place& place, const std::string& message,
                 const std::string& remedy = {});
  [[noreturn]] void abort(const Place& place, const std::string& message,
                          const std::string& remedy = {});

  /// Turns on the checks that only a source with AutoNumber gets unasked.
  void note_auto_number() { policy_.note_auto_number(); }
  [[nodiscard]] bool is_on(Warning warning) const { return policy_.severity(warning).has_value(); }

  [[nodiscard]] bool failed() const { return errors_ > 0; }
  /// Whether something is missing from the program, and not just a warning made an error.
  [[nodiscard]] bool incomplete() const { return incomplete_; }
  /// In source order, whichever step found them. Those with no place come last.
  std::vector<Diagnostic> take();

 private:
  void add(Diagnostic diagnostic, const Place& place);

  WarningPolicy policy_;
  /// The file and line of each Include and use that leads to a place, outermost first, and then its
  /// own.
  using Position = std::vector<std::pair<std::size_t, int>>;
  std::multimap<Position, Diagnostic> diagnostics_;
  std::vector<Diagnostic> unplaced_;
  std::set<std::pair<Position, std::string>> seen_;
  std::set<std::pair<Warning, std::string>> topics_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  bool incomplete_ = false;
};

}  // namespace edipc
