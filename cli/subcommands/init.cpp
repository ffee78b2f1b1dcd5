#include <fmt/core.h>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "compiler/sources/theme.h"
#include "project/starter.h"
#include "support/os/disk.h"
#include "support/shell.h"

namespace edipc::cli {
namespace {

constexpr std::string_view kUsualDevice = "eDIPTFT43-A";

class Init final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("DIR", "DIR", folder_, "Where to write project.kmc (here)");
    declare_device(options, device_, "The display (asked for on a terminal, else the eDIPTFT43-A)");
    options.flag("--theme", theme_only_, "Write only a copy of theme.kmi, for you to change");
  }

  ExitStatus run() override {
    if (theme_only_) {
      write_new_files({{std::string(kThemeName), std::string(theme_text())}});
      print("a source in that folder now includes this copy\n");
      return ExitStatus::kDone;
    }
    const Path source = folder_ / "project.kmc";
    refuse_if_taken(source);
    write_new_files(starter_files(chosen_device()));
    print(fmt::format("now try:\n  edipc build {0}\n  edipc simulate {0} --web\n",
                      shell_word(source.string())));
    return ExitStatus::kDone;
  }

 private:
  static void refuse_if_taken(const Path& path) {
    if (os::is_taken(path))
      throw InputError(fmt::format("{} is there already", path.string()), "name another folder");
  }

  [[nodiscard]] const Device& chosen_device() const {
    if (device_ != nullptr) return *device_;
    const std::string answer = ask(fmt::format("Which display? [{}] ", kUsualDevice)).value_or("");
    return require_device(answer.empty() ? kUsualDevice : answer);
  }

  void write_new_files(const std::vector<StarterFile>& files) const {
    for (const StarterFile& file : files) refuse_if_taken(folder_ / file.name);
    for (const StarterFile& file : files) {
      const Path path = folder_ / file.name;
      write_file(path, as_bytes(file.text));
      print(fmt::format("wrote {}\n", path.string()));
    }
  }

  bool theme_only_ = false;
  Path folder_;
  const Device* device_ = nullptr;
};

}  // namespace

std::unique_ptr<Subcommand> make_init() { return std::make_unique<Init>(); }

}  // namespace edipc::cli
