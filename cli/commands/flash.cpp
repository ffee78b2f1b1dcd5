#include "cli/flash_run.h"

namespace edipc::cli {
namespace {

class Flash final : public Subcommand {
 public:
  void declare(Options& options) override {
    LinePlan& plan = flags_.plan;
    options.value("FILE", "FILE", plan.file, "A .DF, an .EEP, or a .kmc to build first").required =
        true;
    flags_.link.declare(options, true);
    options.number("--new-address", {0, 255}, flags_.link.link.address_after_restart,
                   "The address that the new power-on macro sets");
    options.value("--since", "OLD", flags_.since,
                  "If the display holds this file, write only the blocks that differ");
    declare_base(options, flags_.build);
    options.flag("--watch", flags_.watch, "Go on, and put each saved edit on the display");
    options.flag("--skip-identical", plan.skip_identical,
                 "Leave a display's flash alone if it holds the image already");
    options.flag("--require-verify", plan.require_verify,
                 "Fail where the display cannot report its CRC, or confirm a directory");
    options.add({"--no-calibrate", "",
                 "Do not probe the display for the directory numbers that are assumed",
                 [&plan](const std::string& /*text*/) { plan.calibrate = false; }});
    options.flag("--assumed-layout", flags_.build.assumed_layout,
                 "Allow a file whose layout is only a guess");
    options.flag("--wait", plan.wait, "Wait for the port and the display to appear");
    options.flag("--loop", plan.loop, "Flash one unit after another, until Ctrl-C");
    options.number("--serial", {0, INT32_MAX}, plan.first_serial,
                   "Build the source for each unit, with the constant SERIAL counting from this");
    options.flag("--json", flags_.json, "Print a line of JSON for each display");
    options.value("--log", "FILE", plan.log, "Append those lines to a file");
    declare_build_flags(options, flags_.build);
  }

  ExitStatus run() override { return flash_ports(flags_); }

 private:
  FlashFlags flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_flash() { return std::make_unique<Flash>(); }

}  // namespace edipc::cli
