
#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/layout_choice.h"
#include "project/reports/comparison.h"

namespace edipc::cli {
namespace {

class Diff final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("A", "FILE", files_[0].path, "A .DF, an .EEP or a source").required = true;
    options.value("B", "FILE", files_[1].path, "Another").required = true;
    declare_build_flags(options, flags_);
  }

  ExitStatus run() override {
    flags_.assumed_layout = true;
    share_layout_file();
    for (auto& [path, program] : files_)
      program = program_of(open_project(path, flags_for(path)), path);
    const std::string text = describe_differences(files_);
    print(text);
    return text.empty() ? ExitStatus::kDone : ExitStatus::kBadInput;
  }

 private:
  /// A file in another folder is read by the layout that was adopted for the other one.
  void share_layout_file() {
    std::vector<Path> adopted;
    for (const ComparedFile& file : files_) {
      const LayoutChoice choice(file.path, flags_);
      if (choice.adopted_device() != nullptr) adopted.push_back(choice.path());
    }
    if (adopted.size() == 1) shared_layout_ = adopted.front();
  }

  [[nodiscard]] BuildOptions flags_for(const Path& file) const {
    BuildOptions flags = flags_;
    if (shared_layout_ && !is_source(file)) flags.layout = shared_layout_;
    return flags;
  }

  std::optional<Path> shared_layout_;
  std::array<ComparedFile, 2> files_;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_diff() { return std::make_unique<Diff>(); }

}  // namespace edipc::cli
