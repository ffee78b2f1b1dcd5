#include "project/build_outputs.h"

#include <fmt/core.h>

#include "backends/c_header.h"
#include "project/reports/depfile.h"
#include "project/reports/json_reports.h"
#include "support/error.h"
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
    std::error_code error;
    if (request_.output && (!request_.output->has_filename() ||
                            std::filesystem::is_directory(*request_.output, error))) {
      return *request_.output / request_.source.filename().replace_extension(ending);
    }
    if (request_.output) return *request_.output;
    const std::optional<Path>& destination = project_.compilation.destination;
    if (destination && project_.upload) return *destination;
    return Path(destination.value_or(request_.source)).replace_extension(ending);
  }

  [[nodiscard]] Bytes header(const Path& name) const {
    std::map<std::string, int> constants;
    for (const auto& [key, constant] : project_.compilation.scope.constants) {
      if (!constant.built_in && !key.starts_with('!'))
        constants[constant.name] = constant.values->front();
    }
    return to_bytes(write_host_bundle(project_.program, name.stem().string(), constants,
                                      project_.upload ? &*project_.upload : nullptr));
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
    const bool header_only = !project_.upload || (is_header(output) && request_.emit == Emit::kC);
    Bytes content = header_only ? header(output) : project_.upload->bytes;

    OutputFiles files;
    for (const Path& input : compilation.inputs) files.protect(input);
    if (request_.emit == Emit::kC && !header_only)
      files.add(Path(output).replace_extension(".h"), header(output));
    for (auto& [name, bytes] : compilation.exports)
      files.add(output.parent_path() / name, std::move(bytes));
    if (!compilation.log.empty())
      files.add(Path(output).replace_extension(".log"), to_bytes(compilation.log));
    if (request_.depfile)
      files.add(*request_.depfile, to_bytes(depfile_text(output, compilation.inputs)));
    if (request_.manifest)
      files.add(*request_.manifest, to_bytes(manifest_text(project_, output, content)));
    const std::size_t size = content.size();
    files.add(output, std::move(content));
    files.commit();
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
