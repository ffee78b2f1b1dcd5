#include "flasher/line/after_command.h"

#include <fmt/core.h>

#include <system_error>

#include "support/os/child.h"
#include "support/text.h"

namespace edipc {
namespace {

std::map<std::string, std::string> variables_of(const Unit& unit) {
  return {{"EDIPC_PORT", unit.port},
          {"EDIPC_ADDRESS", unit.address ? std::to_string(*unit.address) : ""},
          {"EDIPC_BAUD", unit.baud > 0 ? std::to_string(unit.baud) : ""},
          {"EDIPC_SERIAL", unit.serial ? unit.serial->text : ""},
          {"EDIPC_RESULT", std::string(result_word(unit))},
          {"EDIPC_OK", unit.error ? "0" : "1"}};
}

/// Empty if it succeeds.
std::string failure_of(os::Child& child, Duration limit, const std::function<bool()>& cancelled) {
  for (const Duration start = steady_now(); steady_now() - start < limit;) {
    if (const std::optional<os::ChildEnd> end = child.wait(50ms))
      return end->succeeded() ? "" : "the --after command " + end->in_words();
    if (cancelled && cancelled()) return "interrupted";
  }
  return fmt::format("the --after command was stopped at its --after-limit of {} s", limit / 1s);
}

}  // namespace

AfterOutcome run_after_command(const AfterCommand& command, const Unit& unit,
                               const std::function<bool()>& cancelled) try {
  os::Child child({.line = command.line,
                   .environment = variables_of(unit),
                   .input = unit.record,
                   .output = os::ChildCommand::Output::kKept});
  std::string failure = failure_of(child, command.limit, cancelled);
  child.stop();
  const std::string output = child.output();
  constexpr std::size_t kLongestReason = 200;
  const std::string_view last_line = trim(split(trim(output), '\n').back());
  if (!failure.empty() && !last_line.empty())
    failure += ": " + printable(last_line.substr(0, kLongestReason));
  return {failure, output};
} catch (const std::system_error& error) {
  return {"cannot start the --after command: " + error.code().message()};
}

}  // namespace edipc
