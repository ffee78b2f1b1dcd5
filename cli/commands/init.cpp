#include <fmt/core.h>

#include "cli/console.h"
#include "cli/project_flags.h"
#include "project/starter.h"
#include "support/os/disk.h"

namespace edipc::cli {
namespace {

constexpr std::string_view kUsualDevice = "eDIPTFT43-A";

class Init final : public Subcommand {
 public:
  void declare(Options& options) override {
    options.value("DIR", "DIR", folder_, "Where to write project.kmc (here)");
    declare_device(options, device_, "The display (asked for on a terminal, else the eDIPTFT43-A)");
  }

  ExitStatus run() override {
    const Path source = folder_ / "project.kmc";
    if (os::is_taken(source)) {
      throw InputError(fmt::format("{} is there already", source.string()), "name another folder");
    }
    if (device_ == nullptr) {
      const std::string answer =
          ask(fmt::format("Which display? [{}] ", kUsualDevice)).value_or("");
      device_ = &require_device(answer.empty() ? kUsualDevice : answer);
    }
    write_file(source, as_bytes(starter_source(*device_)));
    print(fmt::format("wrote {0}; now try:\n  edipc build {0}\n  edipc simulate {0} --web\n",
                      source.string()));
    return ExitStatus::kDone;
  }

 private:
  Path folder_;
  const Device* device_ = nullptr;
};

}  // namespace

std::unique_ptr<Subcommand> make_init() { return std::make_unique<Init>(); }

}  // namespace edipc::cli
