// What happened to one display on the line, and the verdict on it.
#pragma once

#include <exception>

#include "backends/payload.h"
#include "flasher/programmer.h"
#include "support/diagnostic.h"

namespace edipc {

/// What came of the user's `--after` command.
struct AfterOutcome {
  /// Empty if it succeeded.
  std::string failure{};
  std::string output{};
};

struct Unit {
  std::string port;
  std::optional<int> address{};
  std::optional<Serial> serial{};
  FlashReport report{};
  /// Of the file as it was linked for this unit, and of what that was made from.
  std::string sha256{};
  std::string inputs_sha256{};
  int baud = 0;
  LinkCounts counts{};
  /// The wait for its scan is not part of `time`.
  Duration time{};
  Duration time_at_prompt{};

  /// What ended the work early.
  std::exception_ptr failure{};
  /// Names the kinds of object that a probe of this unit could not confirm.
  std::string unconfirmed{};
  std::optional<AfterOutcome> after{};

  /// The verdict, which only judge() sets: nothing is a PASS.
  std::optional<Diagnostic> error{};
  /// A line of JSON, made when it ended.
  std::string record{};
};

/// Whether a unit passes that has got every byte, but cannot show that it will work.
enum class Unverified { kPasses, kFails };

/// The one place that decides whether a unit has passed, from all that is known of it so far.
void judge(Unit& unit, Unverified unverified);

std::string_view result_word(const Unit& unit);
/// "/dev/ttyUSB0", with the address and the serial number if it has them.
std::string name_of(const Unit& unit);
std::string summary_of(const Unit& unit);
/// For a unit that failed: the state that it is left in, and its notes.
std::string aftermath_of(const Unit& unit);

}  // namespace edipc
