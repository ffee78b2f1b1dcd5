#include <fmt/core.h>

#include <algorithm>

#include "backends/images/layout_file.h"
#include "cli/console.h"
#include "cli/link_flags.h"
#include "cli/project_flags.h"
#include "flasher/calibration/survey.h"
#include "preview/virtual_display.h"
#include "project/vendor_files.h"

namespace edipc::cli {
namespace {

class Calibrate final : public Subcommand {
 public:
  void declare(Options& options) override {
    link_.declare(options);
    options.flag("-y,--yes", agreed_, "Overwrite the display's flash without asking");
    options.value("--from", "FILE", vendor_file_, "A .DF that the vendor's compiler built");
    options.flag("--vendor-built", is_vendor_built_,
                 "Count the file as the vendor's, though edipc would build the same");
    options.value("--source", "SRC", source_, "The source that it was built from");
    options.value("-o,--output", "FILE", output_,
                  "The layout file (edipc-layout.json, beside --source), or the raw hardcopy");
    options.value("--report", "FILE", report_,
                  "Where all of the display's replies go (edipc-calibration.json, beside -o)");
    declare_build_flags(options, build_);
  }

  ExitStatus run() override {
    if (vendor_file_.has_value() != source_.has_value() ||
        vendor_file_.has_value() == !link_.ports.empty()) {
      throw UsageError("give either --port, or both --from and --source");
    }
    return vendor_file_ ? from_file() : from_display();
  }

 private:
  ExitStatus from_file() {
    build_.bundle_only = true;
    const Project project = open_project(*source_, build_);
    const UsersWord word = is_vendor_built_ ? UsersWord::kVendorBuilt : UsersWord::kNone;
    FileFindings found = examine_vendor_file(*vendor_file_, project, word);
    files_.protect(*vendor_file_);
    for (const Path& input : project.compilation.inputs) files_.protect(input);
    if (!found.witness.is_evidence()) {
      warn(fmt::format("{} may be edipc's own build, so it confirms nothing",
                       vendor_file_->string()),
           "if the vendor's compiler built it, put its log beside it or give --vendor-built");
    }
    return write_layout(*project.device, found.findings, found.witness, source_->parent_path())
               ? ExitStatus::kDone
               : ExitStatus::kBadInput;
  }

  void require_consent(const Device& device) {
    if (agreed_) return;
    const auto answer = ask(fmt::format(
        "This overwrites all fonts, pictures and macros in the {}. Go on? [y/N] ", device.name));
    if (!answer)
      throw UsageError(
          "calibrating overwrites the display's flash, and there is no terminal to ask on",
          "give --yes");
    agreed_ = to_lower(*answer) == "y" || to_lower(*answer) == "yes";
    if (!agreed_) throw UsageError("stopped; the display is unchanged");
  }

  void take_survey(Connection& connection) {
    const Path path =
        report_.value_or(output_.value_or("").parent_path() / "edipc-calibration.json");
    try {
      survey_display(connection, agreed_ ? FlashUse::kOverwrite : FlashUse::kLeaveAlone,
                     preview_area, survey_);
    } catch (const LinkError& error) {
      write_file(path, as_bytes(survey_report(survey_, error.what())));
      note("the replies so far are in " + path.string());
      throw;
    }
    write_file(path, as_bytes(survey_report(survey_, "")));
    print(fmt::format("{}all replies are in {}\n", describe_answers(survey_), path.string()));
  }

  ExitStatus from_display() {
    with_display(link_, [&](Connection& connection) {
      const Device& device = *identify(connection).device;
      if (device.layout && device.layout->can_be_calibrated()) require_consent(device);
      take_survey(connection);
    });
    const Device& device = *survey_.identity.device;
    if (survey_.identity.is_virtual)
      warn("this is edipc's virtual display, so it confirms nothing about real ones");
    if (!survey_.figures.empty()) note("the display now holds no project; flash one again");
    if (survey_.hardcopy) {
      const Path output = output_.value_or("edipc-hardcopy.bin");
      write_file(output, survey_.hardcopy->raw_reply);
      print(fmt::format("the raw hardcopy is in {}\n", output.string()));
    } else if (survey_.directories.findings.empty()) {
      print(fmt::format("the {} has no directory numbers to settle{}\n", device.name,
                        device.layout && device.layout->is_real() && !agreed_
                            ? "; --yes overwrites its flash to settle the rest"
                            : ""));
    } else if (!write_layout(device, survey_.directories.findings, witness_of(survey_.identity),
                             {})) {
      return ExitStatus::kLinkFailed;
    }
    return ExitStatus::kDone;
  }

  /// False if nothing was found.
  bool write_layout(const Device& device, Findings& findings, const Witness& witness,
                    const Path& folder) {
    const Path output = output_.value_or(build_.layout.value_or(folder / kLayoutFileName));
    auto [layout, worth_writing] = update_layout(output, device, findings, witness);
    prefer_directories(layout, survey_.directories.located);
    print(describe_findings(findings, layout));
    if (std::ranges::none_of(
            findings, [](const auto& entry) { return entry.second.directory.has_value(); })) {
      report(Diagnostic{Severity::kError, "nothing could be confirmed, so no layout was written"});
      return false;
    }
    if (!worth_writing) {
      note(fmt::format("{} holds better evidence, and stays as it is", output.string()));
      return true;
    }
    files_.add(output, to_bytes(format_layout(layout)), Writing::kAsUpdate);
    files_.commit();
    print(fmt::format("wrote {}; a build uses it as {} beside its source, or with --layout\n",
                      output.string(), kLayoutFileName));
    return true;
  }

  LinkFlags link_;
  BuildOptions build_;
  bool agreed_ = false;
  bool is_vendor_built_ = false;
  std::optional<Path> vendor_file_;
  std::optional<Path> source_;
  std::optional<Path> output_;
  std::optional<Path> report_;
  OutputFiles files_;
  Survey survey_;
};

}  // namespace

std::unique_ptr<Subcommand> make_calibrate() { return std::make_unique<Calibrate>(); }

}  // namespace edipc::cli
