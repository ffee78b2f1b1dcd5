
#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/reports/comparison.h"

namespace edipc::cli {
namespace {

class Diff final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("A", "FILE", files_[0].path, "A .DF, an .EEP or a source").required = true;
    options.value("B", "FILE", files_[1].path, "Another").required = true;
    declare_layout(options, flags_);
  }

  ExitStatus run() override {
    flags_.assumed_layout = true;
    for (auto& [path, program] : files_) program = program_of(open_project(path, flags_), path);
    const std::string text = describe_differences(files_);
    print(text);
    return text.empty() ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  std::array<ComparedFile, 2> files_;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_diff() { return std::make_unique<Diff>(); }

}  // namespace edipc::cli
