#include "preview/web/page_events.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

ObjectId macro_parameter(const WebParameters& parameters) {
  const std::string directive =
      parameters.contains("kind") ? text_parameter(parameters, "kind") : "Macro";
  const auto names = std::ranges::find(all_kinds(), directive, &KindNames::directive);
  if (names == all_kinds().end()) throw UsageError("there is no such kind of macro");
  return {names->kind, number_parameter(parameters, "value", {0, 255})};
}

Point point_parameter(const WebParameters& parameters, const Device& device) {
  const int last = std::max(device.screen.width, device.screen.height) - 1;
  return {std::min(number_parameter(parameters, "x", {0, 9999}), last),
          std::min(number_parameter(parameters, "y", {0, 9999}), last)};
}

}  // namespace

std::string text_parameter(const WebParameters& parameters, const std::string& name) {
  const auto found = parameters.find(name);
  return found != parameters.end() ? found->second : "";
}

int number_parameter(const WebParameters& parameters, const std::string& name, Range range) {
  return read_number(name, text_parameter(parameters, name), range);
}

LiveEvent read_event(const WebParameters& parameters, const Device& device) {
  using enum LiveEvent::Kind;
  const std::string type = text_parameter(parameters, "type");
  const auto value_up_to = [&](int most) {
    return number_parameter(parameters, "value", {0, most});
  };
  if (type == "touch") return {.kind = kTouch, .point = point_parameter(parameters, device)};
  if (type == "release") return {.kind = kRelease};
  if (type == "restart") return {.kind = kRestart};
  if (type == "page") return {.kind = kPage, .value = value_up_to(device.pages - 1)};
  if (type == "inputs") return {.kind = kInputs, .value = value_up_to(255)};
  if (type == "macro") return {.kind = kMacro, .macro = macro_parameter(parameters)};
  if (type == "command")
    return {.kind = kTyped, .line = std::string(trim(text_parameter(parameters, "text")))};
  if (type == "analog") {
    const int channel = number_parameter(parameters, "channel", {1, 2});
    return {.kind = kAnalog, .value = value_up_to(5000), .channel = channel};
  }
  throw UsageError(fmt::format("there is no event of the type '{}'", printable(type)));
}

}  // namespace edipc
