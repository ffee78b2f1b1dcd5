#include "project/project.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "backends/images/records.h"
#include "backends/images/trailers.h"
#include "compiler/definitions/kept_assets.h"
#include "project/layout_choice.h"
#include "project/layout_remarks.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string describe_base(const Project& project, const FlashImage& base, const FlashImage& image) {
  const Layout& layout = project.layout;
  const auto has_stayed = [&](const Object& object) {
    const ByteView stored = record_or_bytes(object);
    const std::string_view now =
        as_text(image.from(object.address, layout)).substr(0, stored.size());
    return as_text(base.from(object.address, layout)).starts_with(now);
  };
  std::vector<Gap> gaps = read_gap_list(image, layout);
  if (!gaps.empty()) gaps.pop_back();
  std::size_t bytes = 0;
  for (const Gap& gap : gaps) bytes += gap.bytes;
  return fmt::format("{} of {} objects keep their addresses; {} bytes lie unused in {} gap{}",
                     std::ranges::count_if(project.program.objects, has_stayed),
                     project.program.objects.size(), with_thousands(bytes), gaps.size(),
                     gaps.size() == 1 ? "" : "s");
}

class ProjectBuilder {
 public:
  ProjectBuilder(const Path& source, const BuildOptions& flags, Project& project)
      : flags_(flags), project_(project), choice_(source, flags), options_(flags.compile) {
    options_.source = source;
    options_.stores_macros = [this](const Device& device) { return gets_image(device); };
  }

  bool build() {
    const std::vector<Path> adopted_files = choice_.prepare(options_);
    read_base();
    Compilation& compilation = project_.compilation;
    compilation = compile(options_);
    compilation.inputs.insert(compilation.inputs.end(), adopted_files.begin(), adopted_files.end());
    for (const Path& folder : flags_.compile.include_folders) {
      if (!os::is_folder(folder))
        note(fmt::format("-I {}: there is no such folder", folder.string()));
    }
    project_.device = compilation.device;
    if (!compilation.program) return false;
    project_.program = std::move(*compilation.program);
    compilation.program.reset();
    if (project_.device->layout) project_.layout = *project_.device->layout;
    if (gets_image(*project_.device)) link();
    return !has_errors(compilation.diagnostics);
  }

 private:
  [[nodiscard]] bool gets_image(const Device& device) const {
    if (!device.layout || flags_.bundle_only) return false;
    return flags_.assumed_layout || choice_.is_real_for(device);
  }

  void note(std::string message) {
    project_.compilation.diagnostics.push_back({Severity::kNote, std::move(message)});
  }

  /// The compiler takes the numbers that it chose for the base.
  void read_base() {
    if (!flags_.base) return;
    try {
      base_ = choice_.load(*flags_.base);
      options_.base = std::make_shared<Program>(read_contents(*base_).program);
    } catch (const InputError& error) {
      // The source's own errors are to be told too.
      if (!base_) base_error_ = error;
    }
  }

  [[nodiscard]] FlashImage base_image(const Path& file) const {
    if (base_error_) throw InputError(base_error_->what(), base_error_->remedy());
    const bool suits =
        base_ && base_->device == project_.device && base_->layout.origin == project_.layout.origin;
    if (suits && base_->image) return *base_->image;
    throw InputError(
        fmt::format("{}: it is no image for the {} that edipc can read, so it cannot be a base",
                    file.string(), project_.device->name));
  }

  void note_layout_file() {
    project_.compilation.inputs.push_back(choice_.path());
    std::size_t kept = 0;
    if (options_.kept) {
      for (const auto& [id, origin] : options_.kept->origins()) kept += origin.is_kept ? 1 : 0;
    }
    std::string text = "using the layout in " + choice_.path().string();
    if (kept > 0)
      text += fmt::format(", and the vendor's bytes for {} asset{}", kept, kept == 1 ? "" : "s");
    if (!flags_.layout) note(text);
  }

  /// For the reports, and for the virtual display.
  void note_records() {
    Layout& layout = project_.layout;
    for (Object& object : project_.program.objects) {
      if (object.pinned) layout.likenesses[object.address] = object.bytes;
      if (!is_asset(object.id.kind) || !object.record.empty()) continue;
      Bytes record = asset_record(*project_.device, layout, object.id.kind, object.bytes);
      if (record != object.bytes) object.record = std::move(record);
    }
  }

  void link() {
    const Device& device = *project_.device;
    Program& program = project_.program;
    project_.layout = choice_.layout_for(device);
    if (choice_.applies_to(device)) note_layout_file();
    if (flags_.base) project_.base = base_image(*flags_.base);
    const FlashImage* base = project_.base ? &*project_.base : nullptr;
    const Upload& upload = project_.upload.emplace(naming_file(
        options_.source.string(), [&] { return link_upload(program, project_.layout, base); }));
    if (project_.layout.origin == LayoutOrigin::kLearnt) note_records();
    if (base != nullptr) note(describe_base(project_, *base, upload.image.value()));
    naming_file(options_.source.string(),
                [&] { remark_on_layout(choice_, flags_, options_, project_); });
  }

  const BuildOptions& flags_;
  Project& project_;
  LayoutChoice choice_;
  CompileOptions options_;
  std::optional<Upload> base_;
  std::optional<InputError> base_error_;
};

}  // namespace

bool build_project(const Path& source, const BuildOptions& flags, Project& project) {
  project = {};
  try {
    return ProjectBuilder(source, flags, project).build();
  } catch (const InputError& error) {
    project.compilation.diagnostics.push_back(diagnostic_of(error));
    if (project.compilation.inputs.empty()) project.compilation.inputs = {source};
    return false;
  }
}

bool is_source(const Path& file) {
  const std::string ending = to_lower(file.extension().string());
  return ending == ".kmc" || ending == ".kmi";
}

Upload load_upload(const Path& file) {
  const BuildOptions flags;
  return LayoutChoice(file, flags).load(file);
}

Upload load_upload(const Path& file, const Project& like) {
  if (like.device == nullptr || like.layout.origin != LayoutOrigin::kLearnt)
    return load_upload(file);
  Bytes content = read_file(file);
  return naming_file(file.string(), [&] {
    const Device* named = device_named_in(content);
    if (named != nullptr && named != like.device) return read_upload(std::move(content));
    return read_upload(std::move(content), *like.device, like.layout);
  });
}

bool load_project(const Path& file, const BuildOptions& flags, Project& project) {
  if (is_source(file)) return build_project(file, flags, project);
  const Upload& upload = project.upload.emplace(LayoutChoice(file, flags).load(file));
  project.device = upload.device;
  project.layout = upload.layout;
  return true;
}

Program program_of(const Project& project, const Path& file, std::vector<std::string>* doubts) {
  if (project.program.device != nullptr) return project.program;
  return naming_file(file.string(), [&] {
    ImageContents contents = read_contents(project.upload.value());
    if (doubts != nullptr) {
      *doubts = contents.doubts;
    } else if (!contents.doubts.empty()) {
      throw InputError(contents.doubts[0], std::string(remedy_for_doubts(project.layout)));
    }
    return std::move(contents.program);
  });
}

std::string_view remedy_for_doubts(const Layout& layout) {
  if (layout.origin == LayoutOrigin::kLearnt) return "adopt this file too, with its source";
  return "its directory numbers are not the assumed ones; give --layout from `edipc adopt` or "
         "`edipc calibrate`";
}

}  // namespace edipc
