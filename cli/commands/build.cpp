#include <fmt/core.h>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/build_outputs.h"
#include "project/reports/json_reports.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Build final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("SRC", "FILE", request_.source, "The .kmc source").required = true;
    options.value("-o,--output", "FILE", request_.output,
                  "Where to write (the source's name with .DF, .EEP or .h)");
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
    options.choice<DiagnosticFormat>("--diagnostics", {"text", "json", "sarif"}, format_,
                                     "The form of what goes to standard error");
    options.flag("-q,--quiet", quiet_, "Print no memory overview");
  }

  ExitStatus run() override {
    flags_.bundle_only = request_.emit == Emit::kBundle;
    bool built = build_project(request_.source, flags_, project_);
    std::vector<Diagnostic>& diagnostics = project_.compilation.diagnostics;
    std::string summary;
    try {
      if (built) summary = write_outputs(request_, flags_, project_);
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
  OutputRequest request_;
  DiagnosticFormat format_ = DiagnosticFormat::kText;
  bool quiet_ = false;
  BuildOptions flags_;
  Project project_;
};

}  // namespace

std::unique_ptr<Subcommand> make_build() { return std::make_unique<Build>(); }

}  // namespace edipc::cli
