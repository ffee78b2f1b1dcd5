#include "preview/web/live_event.h"

#include <fmt/core.h>

#include "compiler/directives/arguments.h"
#include "compiler/host_lines.h"
#include "preview/names.h"
#include "support/text.h"

namespace edipc {

void perform(const LiveEvent& event, sim::Display& display) {
  using enum LiveEvent::Kind;
  switch (event.kind) {
    case kTouch:
      display.touch(event.point);
      break;
    case kRelease:
      display.release();
      break;
    case kRestart:
      display.power_on();
      break;
    case kPage:
      if (event.value >= display.device().pages)
        throw InputError(fmt::format("there is no page {}", event.value));
      display.power_on(static_cast<Page>(event.value));
      break;
    case kInputs:
      display.set_inputs(event.value);
      break;
    case kAnalog:
      display.set_analog(event.channel, event.value);
      break;
    case kMacro:
      if (!display.run_macro(event.macro.kind, event.macro.number))
        throw InputError(fmt::format("there is no {} on this page", describe(event.macro)));
      break;
    case kTyped:
    case kHost:
      display.receive(event.bytes);
      break;
    case kNothing:
      break;
  }
}

Bytes compile_command(const std::string& line, const Device& device, const Project* project,
                      const Path& source) {
  if (!trim(line).starts_with('#') || line.find_first_of("\r\n") != std::string::npos)
    throw InputError("a command is one line that starts with #");
  Bytes bytes;
  HostLines::Handlers handlers;
  handlers.command = [&](ByteView command, const Diagnostic& /*place*/) { append(bytes, command); };
  HostLines lines(device, scope_of(project));
  const Path name = source.parent_path() / "<command>";
  for (const Diagnostic& diagnostic : lines.run(name, as_bytes(line), handlers)) {
    if (diagnostic.severity == Severity::kError)
      throw InputError(diagnostic.message, diagnostic.remedy);
  }
  return bytes;
}

}  // namespace edipc
