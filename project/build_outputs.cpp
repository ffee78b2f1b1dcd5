#include "project/build_outputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/c_header.h"
#include "backends/images/layout_file.h"
#include "project/adoption/adopted_folder.h"
#include "project/host_folder.h"
#include "project/reports/depfile.h"
#include "project/reports/json_reports.h"
#include "project/vendor_files.h"
#include "support/error.h"
#include "support/os/disk.h"
#include "support/shell.h"
#include "support/text.h"

namespace edipc {
namespace {

bool is_header(const Path& path) { return equals_ignoring_case(path.extension().string(), ".h"); }

std::string why_bundle(const Device& device) {
  if (!device.layout) {
    return fmt::format("the {} has no flash, so its build is a C header for the host", device.name);
  }
  const std::string& ending = device.layout->file.ending;
  return fmt::format(
      "the {}'s {} layout is {}, so its build is a C header of macros and pictures for the host to "
      "send; for a real {}, run `edipc adopt` on a project that the vendor's compiler has built, "
      "or "
      "`edipc adopt --kit`{}",
      device.name, ending, device.layout->may_be_written() ? "only a guess" : "unknown", ending,
      device.layout->may_be_written() ? "; --assumed-layout writes the guess" : "");
}

/// A host can send only macros, strings and pictures.
std::optional<Diagnostic> remark_on_left_out(const Program& program) {
  constexpr std::size_t kMostNamed = 8;
  std::vector<std::string> names;
  for (const Object& object : program.objects) {
    const ObjectKind kind = object.id.kind;
    const bool is_sent =
        !is_asset(kind) || kind == ObjectKind::kPicture || kind == ObjectKind::kButton;
    if (!is_sent) names.push_back(describe(object.id));
  }
  if (names.empty()) return std::nullopt;
  if (names.size() > kMostNamed) {
    const std::string rest = fmt::format("{} more", names.size() - kMostNamed);
    names.resize(kMostNamed);
    names.push_back(rest);
  }
  return Diagnostic{
      Severity::kNote,
      fmt::format("the header leaves out {}: the display will use what it holds under "
                  "those numbers, and may differ from the preview",
                  join_words(names))};
}

enum class HeaderContent { kNumbers, kAll };

class OutputWriter {
 public:
  OutputWriter(const OutputRequest& request, const BuildOptions& options, Project& project)
      : request_(request), options_(options), project_(project) {}

  [[nodiscard]] Path output_path() const {
    const std::string ending = project_.upload ? project_.layout.file.ending : ".h";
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

  [[nodiscard]] Bytes header(const Path& output, HeaderContent content) const {
    const bool numbers_only = content == HeaderContent::kNumbers;
    std::map<std::string, int> constants;
    for (const auto& [key, constant] : project_.compilation.scope.constants) {
      if (constant.built_in || key.starts_with('!') ||
          (numbers_only && (!constant.is_label || constant.changes)))
        continue;
      constants[constant.name] = constant.values->front();
    }
    const auto write =
        content == HeaderContent::kNumbers ? write_numbers_header : write_host_bundle;
    const HostHeader written = write(project_.program, name_for(output).stem().string(), constants,
                                     project_.upload ? &*project_.upload : nullptr);
    report_renamed(written.renamed, output, options_, project_);
    return to_bytes(written.text);
  }

  void remark_on_ending(const Path& output) {
    const std::string ending = to_lower(output.extension().string());
    const bool is_text = is_header_only(output);
    std::set<std::string> usual = {"", ".tmp", ".new", ".out"};
    if (is_text) usual.insert({".h", ".hh", ".hpp", ".inc"});
    if (!is_text) usual.insert({to_lower(project_.layout.file.ending), ".bin", ".img"});
    if (usual.contains(ending) || is_stream(output)) return;
    const std::string form = is_text ? "C header" : project_.layout.file.ending;
    add_remark(Diagnostic{Severity::kNote,
                          fmt::format("{} is written as a {} file, whatever its ending says",
                                      output.string(), form)});
  }

  [[nodiscard]] bool is_header_only(const Path& output) const {
    return !project_.upload || is_header(output);
  }

  /// Throws InputError if the project was adopted, and has only lost its layout file.
  [[nodiscard]] std::string remedy_for_bundle() const {
    const Path& source = request_.source;
    if (!project_.device->layout) return {};
    const Path layout_file = source.parent_path() / kLayoutFileName;
    if (os::is_folder(source.parent_path() / AdoptedFolder::kName) && !os::exists(layout_file)) {
      throw InputError(
          fmt::format("{} is missing, though the folder {} is there", layout_file.string(),
                      AdoptedFolder::kName),
          "commit it too, or name it with --layout; --emit bundle writes just a header");
    }
    const Path built = Path(source).replace_extension(project_.layout.file.ending);
    if (!os::is_file(built)) return {};
    return fmt::format("if the vendor's compiler built {}, run `edipc adopt {}`", built.string(),
                       shell_word(source.string()));
  }

  /// For a build that has no image.
  void explain_bundle(const Path& output) {
    const std::string ending = to_lower(output.extension().string());
    const std::string why = why_bundle(*project_.device);
    if (ending == ".df" || ending == ".eep") {
      throw InputError(fmt::format("will not write a C header as {}", output.string()),
                       options_.bundle_only ? "give it the ending .h" : why);
    }
    if (!options_.bundle_only) add_remark(Diagnostic{Severity::kNote, why, remedy_for_bundle()});
    add_remark(remark_on_left_out(project_.program));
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
    if (project_.upload && !project_.layout.may_be_written())
      throw InputError(why_bundle(*project_.device), "leave out --assumed-layout");
    const Path output = output_path();
    if (!project_.upload) explain_bundle(output);
    if (request_.depfile) add_remark(depfile_remark(output));
    remark_on_ending(output);
    const bool header_only = is_header_only(output);
    Bytes content = header_only ? header(output, HeaderContent::kAll) : project_.upload->bytes;

    // A header of the source's name may well be the firmware's own.
    if (header_only && !request_.output && !compilation.destination)
      refuse_foreign_file(output, "name the header with -o");
    OutputFiles files;
    for (const Path& input : compilation.inputs) files.protect(input);
    if (request_.emit == Emit::kC && !header_only) {
      const Path beside = name_for(output).replace_extension(".h");
      refuse_foreign_file(beside, "move it, or give the output another name with -o");
      files.add(beside, header(beside, HeaderContent::kAll));
    }
    if (request_.header)
      files.add(*request_.header, header(*request_.header, HeaderContent::kNumbers));
    if (request_.host) add_host_folder(*request_.host, options_, project_, files);
    std::optional<Diagnostic> kept;
    if (!header_only && !is_stream(output)) {
      kept = keep_vendor_file(output, request_.source, project_, files);
    }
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
    add_remark(kept);
    return summarise(output, size);
  }

  [[nodiscard]] std::string summarise(const Path& output, std::size_t size) const {
    const Program& program = project_.program;
    std::string text = fmt::format("{}: {} bytes for the {}", printable(output.string()),
                                   with_thousands(size), program.device->name);
    if (!project_.upload) return text + '\n';
    const FlashImage& image = *project_.upload->image;
    text += fmt::format(", CRC ${}\n{}", crc_text(project_.upload->stored_crc()),
                        memory_overview(program, *project_.upload));
    if (!options_.compile.optimize) return text;
    std::size_t saved = project_.compilation.plain_bytes;
    for (const KindUsage& usage : usage_by_kind(program)) saved -= std::min(saved, usage.bytes);
    return text + fmt::format("--optimize saved {} bytes ({:.1f} %)\n", with_thousands(saved),
                              100.0 * static_cast<double>(saved) /
                                  static_cast<double>(image.size() + saved));
  }

 private:
  void add_remark(const std::optional<Diagnostic>& remark) {
    if (remark) project_.compilation.diagnostics.push_back(*remark);
  }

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
