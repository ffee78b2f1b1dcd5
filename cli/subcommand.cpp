#include "cli/subcommand.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

constexpr auto kSubcommands = std::to_array<SubcommandInfo>({
    {"init", "Write a starter project", make_init},
    {"adopt", "Make an old project build the vendor's file, byte for byte", make_adopt},
    {"build", "Compile a .kmc source into a .DF, an .EEP or a C header", make_build},
    {"preview", "Draw a screen into a PNG, or run a UI test", make_preview},
    {"simulate", "Run a virtual display for host software or a browser", make_simulate},
    {"flash", "Write a file to displays, and verify it", make_flash},
    {"info", "Ask a display what it is and what it holds", make_info},
    {"send", "Send commands or a picture straight to the screen", make_send},
    {"screenshot", "Fetch a display's screen as a PNG", make_screenshot},
    {"ports", "List the serial ports and buses", make_ports},
    {"calibrate", "Settle the assumed directory numbers", make_calibrate},
    {"copycom", "Flash with the flags of the vendor's sender", make_copycom},
    {"inspect", "Show what a .DF or .EEP holds", make_inspect},
    {"diff", "Name the objects that differ between two files", make_diff},
    {"extract", "Turn a .DF or .EEP back into a project", make_extract},
    {"convert", "Convert pictures to and from the displays' formats", make_convert},
    {"font", "Convert a font", make_font},
    {"devices", "List the displays, and what is proved about each", make_devices},
    {"lsp", "Run the language server for an editor", make_lsp},
    {"manual", "Print the man page, shell completion or a reference page", make_manual},
});

std::string long_name(const std::string& names) { return names.substr(names.rfind(',') + 1); }

}  // namespace

std::span<const SubcommandInfo> all_subcommands() { return kSubcommands; }

Option& Options::flag(std::string names, bool& target, std::string help) {
  return add({std::move(names), "", std::move(help),
              [&target](const std::string& /*text*/) { target = true; }});
}

std::pair<int, int> Options::read_pair(const std::string& names, std::string_view text,
                                       char separator, Range range) {
  const std::vector<std::string_view> parts = split(text, separator);
  if (parts.size() != 2) {
    throw UsageError(fmt::format("{} takes two numbers, as in 320{}240, not '{}'", long_name(names),
                                 separator, text));
  }
  return {read_number(names, parts[0], range), read_number(names, parts[1], range)};
}

int Options::read_choice(const std::string& names, const std::string& text,
                         const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, to_lower(text));
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  throw UsageError(
      fmt::format("{} takes {}, not '{}'", long_name(names), join_words(choices, "or"), text));
}

}  // namespace edipc::cli
