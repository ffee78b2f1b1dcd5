#include <fmt/core.h>

#include "backends/images/layout_file.h"
#include "cli/console.h"
#include "cli/link_flags.h"
#include "cli/project_flags.h"
#include "flasher/probe.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

class Calibrate final : public Subcommand {
 public:
  void declare(Options& options) override {
    link_.declare(options);
    options.flag("-y,--yes", agreed_, "Overwrite the display's flash without asking");
    options.value("--from", "FILE", vendor_file_, "A .DF that the vendor's compiler built");
    options.value("--source", "SRC", source_, "The source that it was built from");
    options.value("-o,--output", "FILE", output_,
                  "The layout file (edipc-layout.json, beside --source), or the raw hardcopy");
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
    const Upload vendor = load_upload(*vendor_file_);
    build_.bundle_only = true;
    const Project project = open_project(*source_, build_);
    if (vendor.device != project.device) {
      throw InputError(
          fmt::format("{} is not a file for the {}", vendor_file_->string(), project.device->name));
    }
    if (!vendor.image || vendor.device->scheme->upload != UploadStyle::kTft) {
      throw InputError(
          fmt::format("only the TFTs have directory numbers to settle, and this is an {}",
                      vendor.device->name));
    }
    files_.protect(*vendor_file_);
    for (const Path& input : project.compilation.inputs) files_.protect(input);
    const bool any = write_layout(*project.device, find_directories(project.program, *vendor.image),
                                  source_->parent_path());
    return any ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

  ExitStatus from_display() {
    OpenDisplay display(link_);
    const Device& device = *display.identity.device;
    if (device.scheme && device.scheme->is_guess()) return check_bh7(display);
    if (!device.scheme || device.scheme->upload != UploadStyle::kTft) {
      print(fmt::format("nothing about the {}'s layout is assumed\n", device.name));
      return ExitStatus::kDone;
    }
    if (!agreed_) {
      const auto answer = ask(fmt::format(
          "This overwrites all fonts, pictures and macros in the {}. Go on? [y/N] ", device.name));
      if (!answer)
        throw UsageError(
            "calibrating overwrites the display's flash, and there is no terminal to ask on",
            "give --yes");
      if (to_lower(*answer) != "y" && to_lower(*answer) != "yes")
        throw UsageError("stopped; the display is unchanged");
    }
    const bool any = write_layout(device, probe_directories(display.connection), {});
    note("the display now holds the probe; flash a project again");
    return any ? ExitStatus::kDone : ExitStatus::kLinkFailed;
  }

  ExitStatus check_bh7(OpenDisplay& display) const {
    const HardcopyCheck check = check_hardcopy_format(display.connection, *display.identity.device);
    const Path output = output_.value_or("edipc-hardcopy.bin");
    write_file(output, check.raw_reply);
    print(fmt::format(
        "BH7: {}: {}\nthe .DF layout: not confirmed: a hardcopy cannot show it\nthe raw reply is "
        "in {}\n",
        check.confirmed ? "confirmed" : "not confirmed", check.reason, output.string()));
    return ExitStatus::kDone;
  }

  bool write_layout(const Device& device, Findings findings, const Path& folder) {
    const Path output = output_.value_or(folder / kLayoutFileName);
    std::error_code error;
    // A second source adds to what an earlier one confirmed.
    if (std::filesystem::exists(output, error)) {
      for (const auto& [kind, entry] : load_layout(output, device).entries) {
        if (entry.evidence == Evidence::kCalibrated && !findings[kind].directory) {
          findings[kind] = {entry.directory, "confirmed earlier, in " + output.string()};
        }
      }
    }
    const Layout layout = layout_from(*device.scheme, findings);
    bool any = false;
    for (const auto& [kind, finding] : findings) {
      any |= finding.directory.has_value();
      print(fmt::format("{:<16} {:<14} directory {:<3} {}\n",
                        fmt::format("{}s", names_of(kind).noun),
                        finding.directory ? "confirmed" : "not confirmed",
                        layout.entries.at(kind).directory, finding.reason));
    }
    if (!any) {
      report(Diagnostic{Severity::kError, "nothing could be confirmed, so no layout was written"});
      return false;
    }
    files_.add(output, to_bytes(format_layout(layout)));
    files_.commit();
    print(fmt::format("wrote {}; a build uses it as {} beside its source, or with --layout\n",
                      output.string(), kLayoutFileName));
    return true;
  }

  LinkFlags link_;
  BuildOptions build_;
  bool agreed_ = false;
  std::optional<Path> vendor_file_;
  std::optional<Path> source_;
  std::optional<Path> output_;
  OutputFiles files_;
};

}  // namespace

std::unique_ptr<Subcommand> make_calibrate() { return std::make_unique<Calibrate>(); }

}  // namespace edipc::cli
