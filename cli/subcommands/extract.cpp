#include "backends/images/extract.h"

#include <fmt/core.h>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/extraction.h"
#include "project/layout_choice.h"
#include "support/os/disk.h"

namespace edipc::cli {
namespace {

class Extract final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("IMAGE", "FILE", file_, "A .DF or .EEP").required = true;
    options.value("-o,--output", "DIR", folder_, "The folder for the project").required = true;
    options.flag("--force", force_, "Replace files that are there already");
    declare_layout(options, flags_);
  }

  ExitStatus run() override {
    if (is_source(file_)) throw UsageError(fmt::format("{} is a source already", file_.string()));
    const Project original = open_project(file_, flags_);
    const Program program = program_of(original, file_);
    std::map<Path, Bytes> project = naming_file(file_.string(), [&] {
      return extracted_files(original, program, LayoutChoice(file_, flags_).path());
    });

    OutputFiles files;
    files.protect(file_);
    for (auto& [name, content] : project) {
      if (!force_ && os::is_taken(folder_ / name)) {
        throw InputError(fmt::format("{} is there already", (folder_ / name).string()),
                         "choose an empty folder, or give --force");
      }
      files.add(folder_ / name, std::move(content));
    }
    files.commit();
    const Path source = folder_ / kExtractedSource;
    print(fmt::format("{}: {} objects in {} files\n", source.string(), program.objects.size(),
                      project.size()));
    check_rebuild(source, *original.upload, program);
    return ExitStatus::kDone;
  }

 private:
  /// The numbers that edipc chose are plain ones in the extracted source.
  static bool gives_file_with_names(Project& rebuilt, const Program& program,
                                    const Upload& original) {
    if (program.ledger.empty()) return false;
    rebuilt.program.ledger = program.ledger;
    return link_upload(rebuilt.program, rebuilt.layout).bytes == original.bytes;
  }

  void check_rebuild(const Path& source, const Upload& original, const Program& program) {
    flags_.layout.reset();
    flags_.assumed_layout = original.assumed_layout;
    Project rebuilt;
    if (!build_project(source, flags_, rebuilt)) {
      report(rebuilt.compilation.diagnostics);
      throw InputError("the extracted project does not build");
    }
    if (rebuilt.upload->bytes == original.bytes) {
      print(fmt::format("building it{} gives the same file\n",
                        original.assumed_layout ? " with --assumed-layout" : ""));
    } else if (gives_file_with_names(rebuilt, program, original)) {
      print("building it gives the same file, but for the list of names that --base uses\n");
    } else {
      warn(
          "building it does not give the same file, because the original is arranged in another "
          "way",
          "`edipc diff` shows whether any object differs");
    }
  }

  Path file_;
  Path folder_;
  bool force_ = false;
  BuildOptions flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_extract() { return std::make_unique<Extract>(); }

}  // namespace edipc::cli
