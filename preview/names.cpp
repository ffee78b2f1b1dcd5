#include "preview/names.h"

#include <fmt/core.h>

#include "support/text.h"

namespace edipc {

const Scope* scope_of(const Project* project) {
  const bool from_source = project != nullptr && project->program.device != nullptr;
  return from_source ? &project->compilation.scope : nullptr;
}

std::string key_name(const Project* project, int code) {
  if (project == nullptr) return "";
  const auto name = project->compilation.key_names.find(code);
  if (name != project->compilation.key_names.end()) return name->second;
  return object_name(project, {ObjectKind::kTouchMacro, code});
}

std::string object_name(const Project* project, ObjectId id) {
  if (project == nullptr) return "";
  for (const Object& object : project->program.objects) {
    const bool same = object.id.kind == id.kind && object.id.number == id.number;
    // The constant may have gone on counting since.
    if (same && value_of_name(project, object.label) == id.number) return object.label;
  }
  return "";
}

std::vector<std::string> names_in(const Command& command, const Project* project) {
  std::vector<std::string> names(command.spec->fixed_count());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Parameter& parameter = command.spec->parameters[i];
    const bool touch_code = parameter.role == Role::kDownCode || parameter.role == Role::kUpCode;
    if (touch_code && command[i] != 0) names[i] = key_name(project, command[i]);
    if (!touch_code && parameter.refers_to)
      names[i] = object_name(project, {*parameter.refers_to, command[i]});
  }
  return names;
}

std::optional<int> value_of_name(const Project* project, std::string_view name) {
  const Scope* scope = scope_of(project);
  if (scope == nullptr) return std::nullopt;
  const auto constant = scope->constants.find(to_lower(name));
  if (constant == scope->constants.end()) return std::nullopt;
  const std::optional<Values>& values = constant->second.values;
  if (!values || values->size() != 1) return std::nullopt;
  return values->front();
}

bool has_touch_code(const sim::TouchAreaView& area) {
  return area.kind == "key" || area.kind == "switch" || area.kind == "menu" ||
         area.kind == "keyboard";
}

std::string describe_codes(const Project* project, const sim::TouchAreaView& area) {
  const bool named = has_touch_code(area) && area.kind != "keyboard";
  const auto word_for = [&](int code) {
    const std::string name = named && code != 0 ? key_name(project, code) : "";
    return name.empty() ? std::to_string(code) : name;
  };
  if (area.up == 0) return word_for(area.down);
  if (area.down == 0) return word_for(area.up);
  return fmt::format("{}/{}", word_for(area.down), word_for(area.up));
}

std::string describe_area(const Project* project, const sim::TouchAreaView& area) {
  if (area.down == 0 && area.up == 0) return std::string(area.kind);
  return fmt::format("{} {}", area.kind, describe_codes(project, area));
}

}  // namespace edipc
