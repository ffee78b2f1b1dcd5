#include <fmt/core.h>

#include "backends/c_header.h"
#include "cli/console.h"
#include "cli/reports.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

enum class Emit { kImage, kC, kBundle };

bool is_header(const Path& path) { return equals_ignoring_case(path.extension().string(), ".h"); }

std::string why_bundle(const Device& device) {
  if (!device.scheme)
    return fmt::format("the {} has no flash, so its build is a C header for the host", device.name);
  return fmt::format(
      "the {}'s .DF layout is only a guess, so this is a C header of macros and pictures for the "
      "host to send; "
      "--assumed-layout writes the .DF",
      device.name);
}

class Build final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("SRC", "FILE", source_, "The .kmc source").required = true;
    options.value("-o,--output", "FILE", output_,
                  "Where to write (the source's name with .DF, .EEP or .h)");
    options.choice<Emit>("--emit", {"image", "c", "bundle"}, emit_,
                         "c: also a C header with the macros, pictures and whole file; bundle: "
                         "only a header, without the file");
    options.flag("--assumed-layout", flags_.assumed_layout,
                 "Write a .DF even for a display whose layout is a guess");
    flags_.declare(options);
    options.value("--depfile", "FILE", depfile_, "Write the inputs as a rule for Make or Ninja");
    options.value("--manifest", "FILE", manifest_,
                  "Write the inputs' hashes, the sizes and the CRC as JSON");
    options.choice<DiagnosticFormat>("--diagnostics", {"text", "json", "sarif"}, format_,
                                     "The form of what goes to standard error");
    options.flag("-q,--quiet", quiet_, "Print no memory overview");
  }

  ExitStatus run() override {
    flags_.bundle_only = emit_ == Emit::kBundle;
    bool built = build_project(source_, flags_, project_);
    std::vector<Diagnostic>& diagnostics = project_.compilation.diagnostics;
    std::string summary;
    try {
      if (built) summary = write_outputs();
    } catch (const InputError& error) {
      diagnostics.push_back(diagnostic_of(error));
      built = false;
    }
    if (format_ != DiagnosticFormat::kText) {
      print_error(format_diagnostics(diagnostics, format_));
    } else if (report(diagnostics); !quiet_) {
      print(summary);
    }
    return built ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  [[nodiscard]] Path output_path() const {
    const std::string ending(project_.upload ? project_.device->scheme->file_ending : ".h");
    std::error_code error;
    if (output_ && (!output_->has_filename() || std::filesystem::is_directory(*output_, error))) {
      return *output_ / source_.filename().replace_extension(ending);
    }
    if (output_) return *output_;
    const std::optional<Path>& destination = project_.compilation.destination;
    if (destination && project_.upload) return *destination;
    return Path(destination.value_or(source_)).replace_extension(ending);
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
    const Path output = output_path();
    const std::string ending = to_lower(output.extension().string());
    if (!project_.upload && (ending == ".df" || ending == ".eep")) {
      throw InputError(fmt::format("will not write a C header as {}", output.string()),
                       flags_.bundle_only ? "give it the ending .h" : why_bundle(*project_.device));
    }
    if (!project_.upload && !flags_.bundle_only)
      compilation.diagnostics.push_back({Severity::kNote, why_bundle(*project_.device)});
    const bool header_only = !project_.upload || (is_header(output) && emit_ == Emit::kC);
    Bytes content = header_only ? header(output) : project_.upload->bytes;

    OutputFiles files;
    for (const Path& input : compilation.inputs) files.protect(input);
    if (emit_ == Emit::kC && !header_only)
      files.add(Path(output).replace_extension(".h"), header(output));
    for (auto& [name, bytes] : compilation.exports)
      files.add(output.parent_path() / name, std::move(bytes));
    if (!compilation.log.empty())
      files.add(Path(output).replace_extension(".log"), to_bytes(compilation.log));
    if (depfile_) files.add(*depfile_, to_bytes(depfile_text(output, compilation.inputs)));
    if (manifest_) files.add(*manifest_, to_bytes(manifest_text(project_, output, content)));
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
    if (!flags_.compile.optimize) return text;
    std::size_t saved = project_.compilation.plain_bytes;
    for (const KindUsage& usage : usage_by_kind(program)) saved -= usage.bytes;
    return text + fmt::format("--optimize saved {} bytes ({:.1f} %)\n", with_thousands(saved),
                              100.0 * static_cast<double>(saved) /
                                  static_cast<double>(image.size() + saved));
  }

  Path source_;
  std::optional<Path> output_;
  std::optional<Path> depfile_;
  std::optional<Path> manifest_;
  Emit emit_ = Emit::kImage;
  DiagnosticFormat format_ = DiagnosticFormat::kText;
  bool quiet_ = false;
  BuildFlags flags_;
  Project project_;
};

}  // namespace

std::unique_ptr<Subcommand> make_build() { return std::make_unique<Build>(); }

}  // namespace edipc::cli
