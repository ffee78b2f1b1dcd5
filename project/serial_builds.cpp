#include "project/serial_builds.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {

SerialBuilds::SerialBuilds(Path source, BuildOptions options)
    : source_(std::move(source)), options_(std::move(options)) {
  options_.compile.cache = &cache_;
  for (const std::string& define : options_.compile.defines) {
    if (equals_ignoring_case(trim(split(define, '=')[0]), "SERIAL"))
      throw UsageError("--serial defines SERIAL, so -D must not");
  }
}

bool SerialBuilds::build_into(int serial, Project& project) {
  const std::lock_guard lock(mutex_);
  BuildOptions options = options_;
  options.compile.defines.push_back(fmt::format("SERIAL={}", serial));
  return build_project(source_, options, project);
}

bool SerialBuilds::build_first(int serial, Project& project) {
  Project other;
  if (!build_into(serial, project)) return false;
  if (!project.upload || !build_into(serial ^ 1, other) ||
      other.upload->bytes != project.upload->bytes)
    return true;
  // The records would then name numbers that no unit holds.
  const bool replaced = other.compilation.scope.constants.at("serial").values ==
                        project.compilation.scope.constants.at("serial").values;
  project.compilation.diagnostics.push_back(
      {.severity = replaced ? Severity::kError : Severity::kWarning,
       .message = replaced ? "the source replaces SERIAL, so all units would get the same number"
                           : "the source does not use SERIAL, so only the records have it",
       .remedy = replaced ? "put its line between 'If !DEFINED(SERIAL)' and 'EndIf'"
                          : "show it, as in: #ZL 0,0, !STR(SERIAL,6)!",
       .location = {source_.string()}});
  return !replaced;
}

Project SerialBuilds::build(int serial) {
  Project project;
  if (build_into(serial, project)) return project;
  const Diagnostic& error =
      *std::ranges::find(project.compilation.diagnostics, Severity::kError, &Diagnostic::severity);
  throw InputError(fmt::format("{}:{}: with SERIAL = {}, {}", error.location.file,
                               error.location.line, serial, error.message),
                   error.remedy);
}

}  // namespace edipc
