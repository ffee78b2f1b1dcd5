#include "project/payloads.h"

#include <fmt/core.h>

#include <thread>

#include "support/checksum.h"
#include "support/error.h"

namespace edipc {
namespace {

void require_flashable(const Project& project, const Path& file, const BuildOptions& options) {
  if (project.device != nullptr && !project.device->layout) {
    throw InputError(fmt::format("the {} has no flash", project.device->name),
                     "send a macro with `edipc send --macro`");
  }
  if (project.device != nullptr && !project.device->layout->may_be_written() &&
      (!project.upload || project.upload->assumed_layout)) {
    throw InputError(fmt::format("{}: the {}'s .EEP layout is unknown, so edipc writes none",
                                 file.string(), project.device->name),
                     "flash an .EEP that the vendor's compiler built, or send a macro with `edipc "
                     "send --macro`");
  }
  if (!project.upload || (project.upload->assumed_layout && !options.assumed_layout)) {
    throw InputError(fmt::format("{}: the {}'s layout is only a guess, and a wrong one replaces "
                                 "the display's fonts with rubbish",
                                 file.string(), project.device->name),
                     "to flash it all the same, give --assumed-layout");
  }
}

/// Names are left out, so that it is the same in every checkout.
std::string hash_of_files(const std::vector<Path>& files) {
  std::string hashes;
  for (const Path& file : files) hashes += sha256(peek_file(file)) + '\n';
  return sha256(as_bytes(hashes));
}

}  // namespace

std::vector<Path> inputs_of(const Project& project, const Path& file, const BuildOptions& options) {
  if (project.program.device == nullptr) return {file};
  std::vector<Path> inputs = project.compilation.inputs;
  if (options.base && std::ranges::count(inputs, *options.base) == 0)
    inputs.push_back(*options.base);
  return inputs;
}

Payload payload_of(const Project& project, const Path& file, const BuildOptions& options) {
  require_flashable(project, file, options);
  Payload load{
      .upload = project.upload.value_or(Upload()), .layout = project.layout, .base = project.base};
  if (project.program.device == nullptr) {
    load.inputs_sha256 = sha256(load.upload.bytes);
    return load;
  }
  load.program = project.program;
  load.inputs_sha256 = hash_of_files(inputs_of(project, file, options));
  return load;
}

std::optional<Payload> EditedPayloads::next(const Bytes& held) {
  for (; !hooks_.cancelled(); std::this_thread::sleep_for(20ms)) {
    const std::optional<ProjectWatcher::Result> result = watcher_.poll();
    if (!result) continue;
    const std::optional<Project>& project = result->project;
    if (project && project->upload && project->upload->bytes == held) continue;
    hooks_.report(result->diagnostics);
    if (!project) continue;
    try {
      return payload_of(*project, file_, options_);
    } catch (const InputError& error) {
      hooks_.report({diagnostic_of(error)});
    }
  }
  return std::nullopt;
}

}  // namespace edipc
