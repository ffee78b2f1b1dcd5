#include "preview/web/page_events.h"

#include <fmt/core.h>

#include "compiler/directives/arguments.h"
#include "compiler/host_lines.h"
#include "preview/names.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string send_line(sim::Display& display, const std::string& line, const Project* project,
                      const Path& source) {
  if (!trim(line).starts_with('#') || line.find_first_of("\r\n") != std::string::npos)
    throw InputError("a command is one line that starts with #");
  Bytes bytes;
  const std::vector<Diagnostic> found =
      HostLines(display.device(), scope_of(project))
          .run(source.parent_path() / "<command>", as_bytes(line),
               {[&](ByteView command, const Diagnostic& /*place*/) { append(bytes, command); }});
  for (const Diagnostic& diagnostic : found) {
    if (diagnostic.severity == Severity::kError)
      throw InputError(diagnostic.message, diagnostic.remedy);
  }
  display.receive(bytes);
  return std::string(trim(line));
}

/// The constant that numbers the macro, if it still has that value at the source's end.
std::string name_for(ObjectId id, const Project* project) {
  if (const Scope* scope = scope_of(project)) {
    const auto macro = std::ranges::find(project->program.objects, id, &Object::id);
    const auto constant = macro != project->program.objects.end()
                              ? scope->constants.find(to_lower(macro->label))
                              : scope->constants.end();
    if (constant != scope->constants.end() && constant->second.values == Values{id.number})
      return macro->label;
  }
  return std::to_string(id.number);
}

std::string run_named_macro(sim::Display& display, const WebParameters& event,
                            const Project* project) {
  const std::string directive = event.contains("kind") ? text_parameter(event, "kind") : "Macro";
  const auto names = std::ranges::find(all_kinds(), directive, &KindNames::directive);
  if (names == all_kinds().end()) throw UsageError("unknown kind of macro");
  const ObjectId id{names->kind, number_parameter(event, "value", {0, 255})};
  if (!display.run_macro(id.kind, id.number))
    throw InputError(fmt::format("there is no {} on this page", describe(id)));
  for (const auto& [letters, spec] : display.device().commands) {
    if (spec->op == Op::kCall && spec->parameters[0].refers_to == id.kind)
      return fmt::format("#{} {}", letters, name_for(id, project));
  }
  return "run " + name_for(id, project);
}

}  // namespace

std::string text_parameter(const WebParameters& parameters, const std::string& name) {
  const auto found = parameters.find(name);
  return found != parameters.end() ? found->second : "";
}

int number_parameter(const WebParameters& parameters, const std::string& name, Range range) {
  return read_number(name, text_parameter(parameters, name), range);
}

std::string apply_event(sim::Display& display, const WebParameters& event, const Project* project,
                        const Path& source) {
  std::string type = text_parameter(event, "type");
  const auto number = [&](const char* name, Range range) {
    return number_parameter(event, name, range);
  };
  if (type == "macro") return run_named_macro(display, event, project);
  if (type == "command") return send_line(display, text_parameter(event, "text"), project, source);
  if (type == "touch") {
    const int last = std::max(display.device().screen.width, display.device().screen.height) - 1;
    const Point point{std::min(number("x", {0, 9999}), last),
                      std::min(number("y", {0, 9999}), last)};
    display.touch(point);
    return fmt::format("touch {},{}", point.x, point.y);
  }
  if (type == "release" || type == "restart") {
    type == "release" ? display.release() : display.power_on();
    return type;
  }
  if (type == "analog") {
    display.set_analog(number("channel", {1, 2}), number("value", {0, 5000}));
    return fmt::format("analog {},{}", number("channel", {1, 2}), number("value", {0, 5000}));
  }
  if (type != "page" && type != "inputs") throw UsageError("unknown event");
  const int value = number("value", {0, type == "page" ? display.device().pages - 1 : 255});
  type == "page" ? display.power_on(static_cast<Page>(value)) : display.set_inputs(value);
  return fmt::format("{} {}", type, value);
}

std::pair<std::string, std::string> describe_origin(const sim::Origin& origin,
                                                    const Project* project) {
  if (!origin.macro) return {origin.drawn ? "a command from the host" : "", ""};
  const ObjectId id = *origin.macro;
  for (const Page page : {id.page, Page{}}) {
    if (project == nullptr) break;
    const auto macro = project->compilation.command_lines.find({id.kind, id.number, page});
    if (macro == project->compilation.command_lines.end()) continue;
    // Text on the terminal is drawn by the bytes after its command.
    const CommandLine& line = std::prev(macro->second.upper_bound(origin.offset))->second;
    return {fmt::format("{}:{}", line.location.file, line.location.line), line.text};
  }
  return {fmt::format("{}, offset {}", describe({id.kind, id.number}), origin.offset), ""};
}

}  // namespace edipc
