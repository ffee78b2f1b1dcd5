#include <fmt/core.h>

#include "cli/flash_run.h"
#include "support/error.h"

namespace edipc::cli {
namespace {

SerialPlan read_serial_plan(const std::string& text) {
  if (equals_ignoring_case(text, "ask")) return {};
  if (!parse_number(text)) {
    throw UsageError(
        fmt::format("--serial takes the first number, or the word ask, not '{}'", printable(text)));
  }
  return {read_number("--serial", text, {0, INT32_MAX})};
}

void add_note(RunFacts& run, const std::string& text) {
  const std::size_t equals = text.find('=');
  const std::string key = text.substr(0, equals);
  const bool is_word = std::ranges::all_of(key, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.' || c > 127;
  });
  if (equals == std::string::npos || key.empty() || !is_word || printable(key) != key) {
    throw UsageError(fmt::format("--note takes KEY=VALUE, not '{}'", printable(text)),
                     "a key is one word, as in --note lot=2417");
  }
  if (!run.notes.emplace(key, text.substr(equals + 1)).second)
    throw UsageError(fmt::format("--note {} is given twice", key));
}

class Flash final : public Subcommand {
 public:
  void declare(Options& options) override {
    LinePlan& plan = flags_.plan;
    options.value("FILE", "FILE", plan.run.file, "A .DF, an .EEP, or a .kmc to build first")
        .required = true;
    flags_.link.declare(options, LinkFlags::Displays::kMany);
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
    declare_line_options(options);
    declare_build_flags(options, flags_.build);
  }

  ExitStatus run() override {
    if (flags_.plan.count) flags_.plan.loop = true;
    return flash_ports(flags_);
  }

 private:
  void declare_line_options(Options& options) {
    LinePlan& plan = flags_.plan;
    options.flag("--wait", plan.wait, "Wait for the port and the display to appear");
    options.flag("--loop", plan.loop, "Flash one unit after another, until Ctrl-C");
    options.number("--count", {1, INT32_MAX}, plan.count, "Loop until so many units have passed");
    options.add({"--serial", "FIRST|ask",
                 "Build the source for each unit: with SERIAL counting from FIRST, or with "
                 "!SERIAL! from a barcode scanner",
                 [&plan](const std::string& text) { plan.serials = read_serial_plan(text); }});
    options.value("--after", "COMMAND", flags_.after.line,
                  "Run this for each unit, with its record on the input; a failure is the unit's");
    options.add({"--after-limit", "SECONDS", "Stop that command after so long (600)",
                 [this](const std::string& text) {
                   flags_.after.limit = read_number("--after-limit", text, {1, 1'000'000}) * 1s;
                 }});
    Option& note = options.add({"--note", "KEY=VALUE", "Put this into every record; may repeat",
                                [&plan](const std::string& text) { add_note(plan.run, text); }});
    note.repeats = true;
    options.flag("--json", flags_.json, "Print a line of JSON for each display");
    options.value("--log", "FILE", plan.log,
                  "Append those lines to a file, or rows if its name ends in .csv");
  }

  FlashFlags flags_;
};

}  // namespace

std::unique_ptr<Subcommand> make_flash() { return std::make_unique<Flash>(); }

}  // namespace edipc::cli
