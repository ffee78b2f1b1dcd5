#include "project/serial_builds.h"

#include <fmt/core.h>

#include "project/payloads.h"
#include "support/checksum.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr const char* kRestoreOrRestart =
    "all units of a run come from the same inputs: put it back, or start the run again";

bool have_same_objects(const std::vector<Object>& a, const std::vector<Object>& b) {
  return std::ranges::equal(
      a, b, [](const Object& x, const Object& y) { return x.id == y.id && x.bytes == y.bytes; });
}

Serial neighbour_of(const Serial& serial) {
  if (serial.count) return Serial::counted(*serial.count ^ 1);
  Serial other = serial;
  other.text.back() ^= 1;
  return other;
}

}  // namespace

SerialBuilds::SerialBuilds(Path source, BuildOptions options, Path layout_file)
    : source_(std::move(source)),
      options_(std::move(options)),
      layout_file_(std::move(layout_file)) {
  options_.compile.cache = &cache_;
  for (const std::string& define : options_.compile.defines) {
    if (equals_ignoring_case(trim(split(define, '=')[0]), "SERIAL"))
      throw UsageError("--serial defines SERIAL, so -D must not");
  }
}

bool SerialBuilds::build_into(const Serial& serial, Project& project) {
  BuildOptions options = options_;
  const std::string define = (serial.count ? "SERIAL=" : "!SERIAL!=") + serial.text;
  options.compile.defines.push_back(define);
  try {
    return build_project(source_, options, project);
  } catch (const UsageError& error) {
    // The user gave no such -D.
    const std::string prefix = fmt::format("-D {}: ", define);
    const std::string cause = error.what();
    if (!cause.starts_with(prefix)) throw;
    throw UsageError(cause.substr(prefix.size()));
  }
}

std::vector<Path> SerialBuilds::new_inputs(const Project& project) const {
  std::vector<Path> inputs = inputs_of(project, source_, options_);
  std::erase_if(inputs, [this](const Path& input) {
    return os::is_same_file(input, layout_file_) || hashes_.contains(input) ||
           options_.compile.overlay.contains(os::real_path(input));
  });
  return inputs;
}

void SerialBuilds::pin(const std::vector<Path>& inputs) {
  for (const Path& input : inputs) {
    const Bytes content = peek_file(input);
    if (is_source(input)) {
      options_.compile.overlay[os::real_path(input)] = as_text(content);
    } else {
      hashes_[input] = sha256(content);
    }
  }
}

void SerialBuilds::require_pinned_inputs() const {
  for (const auto& [file, hash] : hashes_) {
    if (os::is_file(file) && sha256(peek_file(file)) == hash) continue;
    throw InputError(fmt::format("{} has changed since this run began", file.string()),
                     kRestoreOrRestart);
  }
}

// Other files are read either because the number itself names them, or because a folder has
// changed.
void SerialBuilds::require_same_first_build() {
  Project again;
  if (build_into(first_serial_, again) && have_same_objects(again.program.objects, first_objects_))
    return;
  throw InputError("the project's folders have changed since this run began", kRestoreOrRestart);
}

bool SerialBuilds::build_first(const Serial& serial, Project& project) {
  const std::lock_guard lock(mutex_);
  // The second build is of what was pinned.
  if (!build_into(serial, project)) return false;
  pin(new_inputs(project));
  if (!build_into(serial, project)) return false;
  first_serial_ = serial;
  first_inputs_ = project.compilation.inputs;
  first_objects_ = project.program.objects;

  Project other;
  if (!project.upload || !build_into(neighbour_of(serial), other) || !other.upload ||
      other.upload->bytes != project.upload->bytes)
    return true;
  changes_image_ = false;
  const char* name = serial.count ? "serial" : "!serial!";
  Diagnostic remark{.location = {source_.string()}};
  // The records would then name numbers that no unit holds.
  const bool replaced = other.compilation.scope.constants.at(name).values ==
                        project.compilation.scope.constants.at(name).values;
  if (replaced) {
    remark.message = "the source replaces SERIAL, so all units would get the same number";
    remark.remedy =
        fmt::format("put its line between 'If !DEFINED({})' and 'EndIf'", to_upper(name));
  } else {
    remark.severity = Severity::kWarning;
    remark.message =
        fmt::format("the source does not use {}, so only the records have it", to_upper(name));
    remark.remedy = serial.count ? "show it, as in: #ZL 0,0, !STR(SERIAL,6)!"
                                 : "show it, as in: #ZL 0,0, !SERIAL!";
  }
  const auto& constants = project.compilation.scope.constants;
  const auto other_form = constants.find(serial.count ? "!serial!" : "serial");
  const bool has_other_form = other_form != constants.end() && !other_form->second.is_label;
  if (!replaced && has_other_form) {
    remark.remedy = "--serial FIRST gives the number SERIAL, and --serial ask the text !SERIAL!";
    // Each unit would show the source's default, and its record the scanned number.
    if (!serial.count) {
      remark.severity = Severity::kError;
      remark.message =
          "the source has SERIAL but does not use !SERIAL!, so no unit would show its scan";
    }
  }
  project.compilation.diagnostics.push_back(remark);
  return remark.severity != Severity::kError;
}

Program SerialBuilds::build(const Serial& serial) {
  const std::lock_guard lock(mutex_);
  Project project;
  require_pinned_inputs();
  const bool built = build_into(serial, project);
  require_pinned_inputs();
  if (!built) {
    const Diagnostic& error = *std::ranges::find(project.compilation.diagnostics, Severity::kError,
                                                 &Diagnostic::severity);
    throw InputError(fmt::format("{}:{}: with SERIAL = {}, {}", error.location.file,
                                 error.location.line, serial.text, error.message),
                     error.remedy);
  }
  const bool has_same_inputs = project.compilation.inputs == first_inputs_;
  if (!has_same_inputs) require_same_first_build();
  return std::move(project.program);
}

}  // namespace edipc
