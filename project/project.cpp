#include "project/project.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "backends/images/layout_file.h"
#include "backends/images/trailers.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

bool gets_image(const Device& device, const BuildOptions& flags) {
  return device.scheme && !flags.bundle_only &&
         (!device.scheme->is_guess() || flags.assumed_layout);
}

/// The one given, else the one beside the file if the display has numbers for it to settle.
std::optional<Path> layout_file_for(const Path& file, const Device& device,
                                    const BuildOptions& flags) {
  if (flags.layout) return flags.layout;
  const Path beside = file.parent_path() / kLayoutFileName;
  const bool applies = device.scheme && device.scheme->upload == UploadStyle::kTft;
  return applies && os::exists(beside) ? std::optional(beside) : std::nullopt;
}

std::string assumption_note(const Project& project) {
  const Device& device = *project.device;
  if (device.scheme->preview_only) return {};
  if (device.scheme->is_guess()) {
    return fmt::format(
        "the whole layout of this file is assumed, and may well not work on a real {}",
        device.name);
  }
  std::vector<std::string> kinds;
  for (const ObjectKind kind : assumed_kinds(project.program, project.layout)) {
    kinds.push_back(fmt::format("{}s", names_of(kind).noun));
  }
  if (kinds.empty()) return {};
  const bool rehearsed = !std::ranges::all_of(project.layout.measured_on, &Witness::is_evidence);
  return fmt::format(
      "the directory numbers of {} are assumed{}; `edipc calibrate`, or flashing the source to a "
      "real display, settles them",
      join_words(kinds),
      rehearsed ? ", since the layout was measured only on edipc's own work" : "");
}

FlashImage load_base(const Path& file, const Device& device) {
  Upload base = load_upload(file);
  if (base.device == &device && base.image) return std::move(*base.image);
  throw InputError(
      fmt::format("{}: it is no image for the {} that edipc can read, so it cannot be a base",
                  file.string(), device.name));
}

/// Null if it cannot be read, which linking then reports.
std::shared_ptr<const Program> program_in_base(const Path& file, const Path& source,
                                               const BuildOptions& flags) try {
  const Upload base = load_upload(file);
  if (base.device == nullptr) return nullptr;
  const std::optional<Path> layout_file = layout_file_for(source, *base.device, flags);
  const Layout layout = layout_file ? load_layout(*layout_file, *base.device) : base.layout;
  return std::make_shared<Program>(read_contents(base, &layout).program);
} catch (const InputError&) {
  return nullptr;
}

std::string describe_base(const Project& project) {
  const FlashImage& base = *project.base;
  const ImageScheme& scheme = *project.device->scheme;
  const auto kept = std::ranges::count_if(project.program.objects, [&](const Object& object) {
    return as_text(base.from(object.address, scheme)).starts_with(as_text(object.bytes));
  });
  std::vector<Gap> gaps = read_gap_list(*project.upload->image, scheme);
  if (!gaps.empty()) gaps.pop_back();
  std::size_t bytes = 0;
  for (const Gap& gap : gaps) bytes += gap.bytes;
  return fmt::format("{} of {} objects keep their addresses; {} bytes lie unused in {} gap{}", kept,
                     project.program.objects.size(), with_thousands(bytes), gaps.size(),
                     gaps.size() == 1 ? "" : "s");
}

void link_project(const Path& source, const BuildOptions& flags, Project& project) {
  const Device& device = *project.device;
  Compilation& compilation = project.compilation;
  project.layout = device.scheme->layout;
  if (const std::optional<Path> file = layout_file_for(source, device, flags)) {
    compilation.inputs.push_back(*file);
    project.layout = load_layout(*file, device);
    if (!flags.layout)
      compilation.diagnostics.push_back({Severity::kNote, "using the layout in " + file->string()});
  }
  if (flags.base) project.base = load_base(*flags.base, device);
  project.upload = naming_file(source.string(), [&] {
    return link_upload(project.program, project.layout, project.base ? &*project.base : nullptr);
  });
  if (flags.base) compilation.diagnostics.push_back({Severity::kNote, describe_base(project)});
  if (const std::string text = assumption_note(project);
      flags.notes && !text.empty() &&
      (flags.note_assumed_directories || device.scheme->is_guess())) {
    compilation.diagnostics.push_back({Severity::kNote, text});
  }
}

}  // namespace

bool build_project(const Path& source, const BuildOptions& flags, Project& project) {
  CompileOptions options = flags.compile;
  options.source = source;
  options.stores_macros = [&](const Device& device) { return gets_image(device, flags); };
  project = {};
  if (flags.base) options.base = program_in_base(*flags.base, source, flags);
  project.compilation = compile(options);
  for (const Path& folder : options.include_folders) {
    if (!os::is_folder(folder))
      project.compilation.diagnostics.push_back(
          {Severity::kNote, fmt::format("-I {}: there is no such folder", folder.string())});
  }
  project.device = project.compilation.device;
  if (!project.compilation.program) return false;
  project.program = *std::exchange(project.compilation.program, std::nullopt);
  try {
    if (gets_image(*project.device, flags)) link_project(source, flags, project);
    return true;
  } catch (const InputError& error) {
    project.compilation.diagnostics.push_back(diagnostic_of(error));
    return false;
  }
}

bool is_source(const Path& file) {
  const std::string ending = to_lower(file.extension().string());
  return ending == ".kmc" || ending == ".kmi";
}

Upload load_upload(const Path& file) {
  Bytes content = read_file(file);
  return naming_file(file.string(), [&] { return read_upload(std::move(content)); });
}

bool load_project(const Path& file, const BuildOptions& flags, Project& project) {
  if (is_source(file)) return build_project(file, flags, project);
  project.upload = load_upload(file);
  project.device = project.upload->device;
  if (project.device == nullptr) return true;
  const std::optional<Path> layout = layout_file_for(file, *project.device, flags);
  project.layout = layout ? load_layout(*layout, *project.device) : project.device->scheme->layout;
  return true;
}

Program program_of(const Project& project, const Path& file, std::vector<std::string>* doubts) {
  if (project.program.device != nullptr) return project.program;
  return naming_file(file.string(), [&] {
    ImageContents contents = read_contents(*project.upload, &project.layout);
    if (doubts != nullptr) {
      *doubts = contents.doubts;
    } else if (!contents.doubts.empty()) {
      throw InputError(
          contents.doubts[0],
          "its directory numbers are not the assumed ones; give --layout from `edipc calibrate`");
    }
    return std::move(contents.program);
  });
}

}  // namespace edipc
