#include "project/project_watcher.h"

#include <set>
#include <thread>
#include <utility>

#include "support/error.h"

namespace edipc {
namespace {

/// All of a build that shows on the display or the page.
Bytes fingerprint_of(const ProjectWatcher::Result& result) {
  Bytes bytes;
  for (const Diagnostic& diagnostic : result.diagnostics)
    append(bytes, format_diagnostic(diagnostic));
  if (!result.project) return bytes;
  const Project& project = *result.project;
  if (project.upload) append(bytes, project.upload->bytes);
  for (const Object& object : project.program.objects) {
    append(bytes, describe(object.id));
    append(bytes, object.bytes);
  }
  for (const Field& field : project.compilation.fields) {
    for (const FieldShowing& showing : field.showings) append(bytes, showing.sample);
  }
  return bytes;
}

}  // namespace

ProjectWatcher::ProjectWatcher(Path file, BuildOptions flags)
    : file_(std::move(file)), flags_(std::move(flags)), watched_{file_} {
  flags_.compile.cache = &cache_;
}

std::string ProjectWatcher::stamps() const {
  std::string text;
  for (const Path& path : watched_) text += file_stamp(path);
  return text;
}

ProjectWatcher::Result ProjectWatcher::build() {
  Result result;
  try {
    Project project;
    const bool built = load_project(file_, flags_, project);
    if (built && project.upload && !project.upload->image) program_of(project, file_);
    result.diagnostics = project.compilation.diagnostics;
    // A folder changes when a file that matches a `?` is added to it.
    std::set<Path> paths{file_};
    for (const Path& input : project.compilation.inputs)
      paths.insert({input, input.parent_path() / "."});
    watched_.assign(paths.begin(), paths.end());
    if (built) result.project = std::move(project);
  } catch (const Error& error) {
    result.diagnostics.push_back(diagnostic_of(error));
  }
  return result;
}

std::optional<ProjectWatcher::Result> ProjectWatcher::poll() {
  // Taken before the build, so that a change during it starts another.
  const std::string before = stamps();
  if (stamps_ == before && !(retry_at_ && steady_now() > *retry_at_)) return std::nullopt;
  // An editor may be half-way through saving.
  std::this_thread::sleep_for(10ms);
  if (!stamps_.empty() && stamps() != before) return std::nullopt;
  stamps_ = before;
  Result result = build();
  retry_at_ = result.project ? std::nullopt : std::optional(steady_now() + 1s);

  // The display keeps its state unless the project has really changed.
  const Bytes output = fingerprint_of(result);
  result.changes_display = output.empty() || output != last_output_;
  last_output_ = output;
  if (!result.changes_display && !result.project) return std::nullopt;
  return result;
}

}  // namespace edipc
