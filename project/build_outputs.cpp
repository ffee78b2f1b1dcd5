#include "project/build_outputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/c_header.h"
#include "project/host_folder.h"
#include "project/reports/depfile.h"
#include "project/reports/json_reports.h"
#include "project/vendor_files.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

bool is_header(const Path& path) { return equals_ignoring_case(path.extension().string(), ".h"); }

std::string why_bundle(const Device& device) {
  if (!device.scheme)
    return fmt::format("the {} has no flash, so its build is a C header for the host", device.name);
  if (device.scheme->preview_only) {
    return fmt::format(
        "the {}'s .EEP layout is unknown, so its build is a C header of macros and pictures for "
        "the host to send",
        device.name);
  }
  return fmt::format(
      "the {}'s .DF layout is only a guess, so this is a C header of macros and pictures for the "
      "host to send; "
      "--assumed-layout writes the .DF",
      device.name);
}

class OutputWriter {
 public:
  OutputWriter(const OutputRequest& request, const BuildOptions& options, Project& project)
      : request_(request), options_(options), project_(project) {}

  [[nodiscard]] Path output_path() const {
    const std::string ending(project_.upload ? project_.device->scheme->file_ending : ".h");
    if (request_.output && (!request_.output->has_filename() || os::is_folder(*request_.output))) {
      return *request_.output / request_.source.filename().replace_extension(ending);
    }
    if (request_.output) return *request_.output;
    const std::optional<Path>& destination = project_.compilation.destination;
    if (destination && project_.upload) return *destination;
    return Path(destination.value_or(request_.source)).replace_extension(ending);
  }

  /// What files beside the output, and a header's prefix, are named after.
  [[nodiscard]] Path name_for(const Path& output) const {
    return is_stream(output) ? request_.source : output;
  }

  [[nodiscard]] Bytes header(const Path& output, bool numbers_only = false) const {
    std::map<std::string, int> constants;
    for (const auto& [key, constant] : project_.compilation.scope.constants) {
      if (constant.built_in || key.starts_with('!') ||
          (numbers_only && (!constant.is_label || constant.changes)))
        continue;
      constants[constant.name] = constant.values->front();
    }
    const HostHeader written = (numbers_only ? write_numbers_header : write_host_bundle)(
        project_.program, name_for(output).stem().string(), constants,
        project_.upload ? &*project_.upload : nullptr);
    report_renamed(written.renamed, output, options_, project_);
    return to_bytes(written.text);
  }

  void remark_on_ending(const Path& output, bool is_text) const {
    const std::string ending = to_lower(output.extension().string());
    const std::string right =
        is_text ? " .h .hh .hpp .inc "
                : fmt::format(" {} .bin .img ", to_lower(project_.device->scheme->file_ending));
    if (ending.empty() || is_stream(output) ||
        (right + ".tmp .new .out ").find(' ' + ending + ' ') != std::string::npos)
      return;
    project_.compilation.diagnostics.push_back(
        {Severity::kNote,
         fmt::format("{} is written as a {} file, whatever its ending says", output.string(),
                     is_text ? "C header" : project_.device->scheme->file_ending)});
  }

  /// Writing an output changes its folder, so such a folder would never be up to date.
  [[nodiscard]] std::vector<Path> dependencies(const Path& output) const {
    std::vector<Path> all = project_.compilation.inputs;
    if (options_.base) all.push_back(*options_.base);
    for (const Path& folder : project_.compilation.listed_folders) {
      if (request_.host && os::is_same_file(*request_.host, folder)) continue;
      const auto is_written_there = [&](const std::optional<Path>& file) {
        return file && os::is_same_file(os::full_path(*file).parent_path(), folder);
      };
      if (std::ranges::none_of(std::array{std::optional(output), request_.depfile,
                                          request_.manifest, request_.header},
                               is_written_there))
        all.push_back(folder);
    }
    // A base may be the output itself.
    std::erase(all, output);
    return all;
  }

  std::string write_outputs() {
    Compilation& compilation = project_.compilation;
    if (project_.upload && project_.device->scheme->preview_only)
      throw InputError(why_bundle(*project_.device), "leave out --assumed-layout");
    const Path output = output_path();
    const std::string ending = to_lower(output.extension().string());
    if (!project_.upload && (ending == ".df" || ending == ".eep")) {
      throw InputError(
          fmt::format("will not write a C header as {}", output.string()),
          options_.bundle_only ? "give it the ending .h" : why_bundle(*project_.device));
    }
    if (!project_.upload && !options_.bundle_only)
      compilation.diagnostics.push_back({Severity::kNote, why_bundle(*project_.device)});
    const bool header_only = !project_.upload || is_header(output);
    remark_on_ending(output, header_only);
    Bytes content = header_only ? header(output) : project_.upload->bytes;

    OutputFiles files;
    for (const Path& input : compilation.inputs) files.protect(input);
    if (request_.emit == Emit::kC && !header_only) {
      const Path beside = name_for(output).replace_extension(".h");
      files.add(beside, header(beside));
    }
    if (request_.header) files.add(*request_.header, header(*request_.header, true));
    if (request_.host) add_host_folder(*request_.host, options_, project_, files);
    const std::optional<Diagnostic> kept =
        header_only || is_stream(output)
            ? std::nullopt
            : keep_vendor_file(output, request_.source, project_, files);
    for (auto& [name, bytes] : compilation.exports)
      files.add(name_for(output).parent_path() / name, std::move(bytes));
    if (!compilation.log.empty())
      files.add(name_for(output).replace_extension(".log"), to_bytes(compilation.log));
    if (request_.depfile)
      files.add(*request_.depfile, to_bytes(depfile_text(output, dependencies(output))));
    if (request_.manifest)
      files.add(*request_.manifest, to_bytes(manifest_text(project_, options_, output, content)));
    const std::size_t size = content.size();
    const bool replaces_base = options_.base && os::is_same_file(*options_.base, output);
    files.add(output, std::move(content), replaces_base ? Writing::kAsUpdate : Writing::kOnce);
    files.commit();
    if (kept) compilation.diagnostics.push_back(*kept);
    return summarise(output, size);
  }

  [[nodiscard]] std::string summarise(const Path& output, std::size_t size) const {
    const Program& program = project_.program;
    std::string text = fmt::format("{}: {} bytes for the {}", printable(output.string()),
                                   with_thousands(size), program.device->name);
    if (!project_.upload) return text + '\n';
    const FlashImage& image = *project_.upload->image;
    text += fmt::format(", CRC ${}\n{}", crc_text(image.stored_crc(*program.device->scheme)),
                        memory_overview(program, image));
    if (!options_.compile.optimize) return text;
    std::size_t saved = project_.compilation.plain_bytes;
    for (const KindUsage& usage : usage_by_kind(program)) saved -= usage.bytes;
    return text + fmt::format("--optimize saved {} bytes ({:.1f} %)\n", with_thousands(saved),
                              100.0 * static_cast<double>(saved) /
                                  static_cast<double>(image.size() + saved));
  }

 private:
  const OutputRequest& request_;
  const BuildOptions& options_;
  Project& project_;
};

}  // namespace

std::string write_outputs(const OutputRequest& request, const BuildOptions& options,
                          Project& project) {
  return OutputWriter(request, options, project).write_outputs();
}

}  // namespace edipc
