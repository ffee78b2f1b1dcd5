#include <fmt/core.h>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/build_outputs.h"
#include "project/reports/json_reports.h"
#include "support/os/process.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Build final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("SRC", "FILE", request_.source, "The .kmc source").required = true;
    options.value(
        "-o,--output", "FILE", request_.output,
        "Where to write, or - for standard output (the source's name with .DF, .EEP or .h)");
    options.value("--header", "FILE", request_.header,
                  "Also write a C header of the numbers and the CRC");
    options.value("--host", "DIR", request_.host,
                  "Also write a C driver for the firmware into this folder");
    options.choice<Emit>("--emit", {"image", "c", "bundle"}, request_.emit,
                         "c: also a C header with the macros, pictures and whole file; bundle: "
                         "only a header, without the file");
    options.flag("--assumed-layout", flags_.assumed_layout,
                 "Write a .DF even for a display whose layout is a guess");
    declare_build_flags(options, flags_);
    declare_base(options, flags_);
    options.value("--depfile", "FILE", request_.depfile,
                  "Write the inputs as a rule for Make or Ninja");
    options.value("--manifest", "FILE", request_.manifest,
                  "Write the inputs' hashes, the sizes and the CRC as JSON");
    options.choice<DiagnosticFormat>(
        "--diagnostics", {"text", "json", "sarif"}, format_,
        "The form of what goes to standard error, or to the file below");
    options.value("--diagnostics-file", "FILE", diagnostics_file_,
                  "Write the diagnostics there too");
    options.flag("-q,--quiet", quiet_, "Print no memory overview");
  }

  ExitStatus run() override {
    refuse_diagnostics_as_image();
    flags_.bundle_only = request_.emit == Emit::kBundle;
    const bool document_on_stderr = format_ != DiagnosticFormat::kText && !diagnostics_file_;
    std::shared_ptr<void> muted = document_on_stderr ? os::mute_standard_error() : nullptr;
    bool built = build_project(request_.source, flags_, project_);
    muted.reset();
    std::vector<Diagnostic>& diagnostics = project_.compilation.diagnostics;
    std::string summary;
    try {
      if (built) summary = write_outputs(request_, flags_, project_);
    } catch (const InputError& error) {
      diagnostics.push_back(diagnostic_of(error));
      built = false;
    }
    if (document_on_stderr) {
      print_error(format_diagnostics(diagnostics, format_, request_.source));
    } else {
      report(diagnostics);
      if (!quiet_) print(summary);
    }
    if (diagnostics_file_) {
      OutputFiles files;
      for (const Path& input : project_.compilation.inputs) files.protect(input);
      files.add(*diagnostics_file_,
                to_bytes(format_diagnostics(diagnostics, format_, request_.source)));
      files.commit();
    }
    return built ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  /// A build that fails does not know its output's name, and so could not guard it.
  void refuse_diagnostics_as_image() const {
    const std::string ending = to_lower(diagnostics_file_.value_or("").extension().string());
    if (ending != ".df" && ending != ".eep" && ending != ".h") return;
    throw InputError(fmt::format("will not write diagnostics as a {} file", ending),
                     "give --diagnostics-file another ending");
  }

  OutputRequest request_;
  DiagnosticFormat format_ = DiagnosticFormat::kText;
  std::optional<Path> diagnostics_file_;
  bool quiet_ = false;
  BuildOptions flags_;
  Project project_;
};

}  // namespace

std::unique_ptr<Subcommand> make_build() { return std::make_unique<Build>(); }

}  // namespace edipc::cli
