// Gives each unit a serial number that no other has.
#pragma once

#include <functional>
#include <mutex>

#include "flasher/line/unit_log.h"
#include "support/error.h"

namespace edipc {

/// The scanner's input has ended, or the run has.
class NoMoreSerials : public InputError {
 public:
  NoMoreSerials() : InputError("no serial number was given before the input ended") {}
};

/// Puts a question to the operator, and gives the line that is typed or scanned; nothing at the end
/// of the input, or once `cancelled` gives true.
using AskOperator = std::function<std::optional<std::string>(
    const std::string& question, const std::function<bool()>& cancelled)>;

/// With a log, each number is *claimed* before it is given: it is written to a file beside the log,
/// whose name adds ".serial". That file covers a crash, another edipc and an archived log.
/// Any thread may use it. Everything throws InputError.
class SerialNumbers {
 public:
  explicit SerialNumbers(const std::optional<Path>& log);

  /// The number that counting from `first` would give next.
  int next_count(int first);
  Serial count(int first);

  struct Dialogue {
    /// The unit's name.
    std::string unit{};
    AskOperator ask{};
    std::function<bool()> cancelled{};
    /// Why the project cannot take this text; empty if it can.
    std::function<std::string(const std::string&)> fault_of{};
  };
  struct Scanned {
    Serial serial{};
    /// For the record: the scans that were refused, and whether this is rework.
    std::vector<std::string> notes{};
    bool is_rework = false;
  };
  /// Asks until it gets a number that is new, or a repeat that the operator confirms.
  Scanned scan(const Dialogue& dialogue);

  static Path claims_beside(const Path& log) { return log.string() + ".serial"; }
  /// Where the numbers given so far are kept; empty if nowhere.
  [[nodiscard]] Path claims() const { return claims_.value_or(Path()); }

 private:
  enum class Repeat { kRefused, kAllowed };

  std::shared_ptr<void> catch_up();
  [[nodiscard]] int first_free(int first) const;
  void claim(const Serial& serial);
  bool claim_scanned(const std::string& text, Repeat repeat);

  /// One operator answers one question at a time.
  std::mutex asking_;
  std::mutex mutex_;
  std::optional<Path> claims_;
  SerialsInLog given_;
};

}  // namespace edipc
