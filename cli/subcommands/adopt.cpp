#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/adoption/adopt_project.h"

namespace edipc::cli {
namespace {

class Adopt final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("SRC", "FILE", source_, "The .kmc source");
    options.value("FILE", "FILE", request_.file,
                  "The vendor's build of it (the .DF or .EEP beside it)");
    declare_source_flags(options, request_.build);
    options.value("--layout", "FILE", request_.build.layout,
                  "The layout file to add to (edipc-layout.json, beside the source)");
    options.flag("--vendor-built", is_vendor_built_,
                 "Count the file as the vendor's, though edipc would build the same");
    options.flag("--learn-all", request_.learns_all, "Leave the built-in layout unused");
    options.value("--report", "FILE", request_.report,
                  "Where the report of a failure goes (edipc-adopt-report.txt, beside the source)");
    options.value("--kit", "DIR", kit_, "Write two projects for the vendor's compiler to build");
    declare_device(options, device_, "The display of the kit");
  }

  ExitStatus run() override {
    if (kit_.has_value() == source_.has_value() || kit_.has_value() != (device_ != nullptr)) {
      throw UsageError("give either a source, or both --kit and --device");
    }
    if (kit_) {
      print(write_kit(*kit_, *device_));
      return ExitStatus::kDone;
    }
    request_.source = source_.value_or(Path());
    if (!is_source(request_.source)) {
      throw UsageError(request_.source.string() + " is no .kmc source",
                       "name the source first, and then the file that was built from it");
    }
    if (is_vendor_built_) request_.word = UsersWord::kVendorBuilt;
    const AdoptResult result = adopt_project(request_);
    report(result.diagnostics);
    print(result.summary);
    return result.adopted ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  AdoptRequest request_;
  std::optional<Path> source_;
  std::optional<Path> kit_;
  const Device* device_ = nullptr;
  bool is_vendor_built_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_adopt() { return std::make_unique<Adopt>(); }

}  // namespace edipc::cli
