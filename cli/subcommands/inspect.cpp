#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/reports/inspection.h"

namespace edipc::cli {
namespace {

class Inspect final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("FILE", "FILE", file_, "A .DF or .EEP, ours or the vendor's").required = true;
    options.flag("--json", json_, "Print JSON");
    declare_layout(options, flags_);
  }

  ExitStatus run() override {
    flags_.assumed_layout = true;
    const Project project = open_project(file_, flags_);
    if (!project.upload)
      throw InputError(fmt::format("the {} has no flash, and so no image", project.device->name));
    const Upload& upload = *project.upload;
    if (upload.device != nullptr && !upload.image) {
      note(
          fmt::format("the layout of vendor-built files for the {} is unknown, so this one is not "
                      "checked; `edipc adopt` learns it",
                      upload.device->name));
      print(describe_unknown_layout(upload, json_));
      return ExitStatus::kDone;
    }
    std::vector<std::string> doubts;
    const Program program = program_of(project, file_, &doubts);
    print(naming_file(file_.string(), [&] {
      return json_ ? inspection_json(upload, program, doubts) : inspection_text(upload, program);
    }));
    for (const std::string& doubt : doubts)
      warn(doubt, std::string(remedy_for_doubts(project.layout)));
    return ExitStatus::kDone;
  }

 private:
  Path file_;
  bool json_ = false;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_inspect() { return std::make_unique<Inspect>(); }

}  // namespace edipc::cli
