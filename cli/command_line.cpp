#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console.h"
#include "cli/subcommand.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

std::string overview() {
  std::string text =
      "edipc compiles, previews and flashes projects for ELECTRONIC ASSEMBLY's eDIP displays.\n\n"
      "Usage: edipc COMMAND [OPTIONS]\n       edipc SRC.kmc [OPTIONS]      the same as `edipc "
      "build`\n\n";
  for (const SubcommandInfo& info : all_subcommands())
    text += fmt::format("  {:<12}{}\n", info.name, info.summary);
  return text + "\n`edipc COMMAND --help` lists a command's options.\n";
}

const SubcommandInfo* find_subcommand(std::string_view name) {
  const auto found = std::ranges::find(all_subcommands(), name, &SubcommandInfo::name);
  return found != all_subcommands().end() ? &*found : nullptr;
}

const SubcommandInfo& take_subcommand(std::vector<std::string>& arguments) {
  const std::string first = arguments[0];
  if (const SubcommandInfo* info = find_subcommand(first)) {
    arguments.erase(arguments.begin());
    return *info;
  }
  if (first.find_first_of("./\\-") != std::string::npos || os::is_file(first)) {
    return *find_subcommand("build");
  }
  std::vector<std::string> names;
  for (const SubcommandInfo& info : all_subcommands()) names.emplace_back(info.name);
  const std::string guess = suggest(first, names);
  throw UsageError(fmt::format("unknown command '{}'", first),
                   guess.empty() ? "`edipc --help` lists them" : guess);
}

void add_option(CLI::App& app, const Option& option) {
  if (option.value_name.empty()) {
    app.add_flag_callback(
        option.names, [&option] { option.take({}); }, option.help);
    return;
  }
  const auto take_all = [&option](const CLI::results_t& values) {
    for (const std::string& value : values) option.take(value);
    return true;
  };
  CLI::Option* added =
      app.add_option(option.names, take_all, option.help)->required(option.required);
  std::string choices;
  for (const std::string& choice : option.choices)
    choices += fmt::format("{}{}", choices.empty() ? "" : "|", choice);
  added->type_name(option.positional() ? "" : choices.empty() ? option.value_name : choices);
  if (option.repeats) added->take_all();
  if (option.repeats && option.positional()) added->expected(1, -1)->allow_extra_args();
}

/// False if it has printed the help instead.
bool parse(const SubcommandInfo& info, Subcommand& subcommand, std::vector<std::string> arguments) {
  Options options;
  subcommand.declare(options);
  CLI::App app(std::string(info.summary), fmt::format("edipc {}", info.name));
  app.get_formatter()->column_width(34);
  // On Windows too, /folder/name is a file and not a flag.
  app.allow_windows_style_options(false);
  for (const Option& option : options.all) add_option(app, option);
  std::ranges::reverse(arguments);
  try {
    app.parse(arguments);
    return true;
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return false;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what(), fmt::format("see `edipc {} --help`", info.name));
  }
}

ExitStatus dispatch(std::vector<std::string>& arguments) {
  if (arguments.empty()) {
    print_error(overview());
    return ExitStatus::kBadUsage;
  }
  if (arguments[0] == "help" && arguments.size() == 2) arguments = {arguments[1], "--help"};
  if (arguments[0] == "--help" || arguments[0] == "-h" || arguments[0] == "help" ||
      arguments[0] == "--version") {
    print(arguments[0] == "--version" ? fmt::format("edipc {}\n", version()) : overview());
    return ExitStatus::kDone;
  }
  const SubcommandInfo& info = take_subcommand(arguments);
  const std::unique_ptr<Subcommand> subcommand = info.make();
  return parse(info, *subcommand, std::move(arguments)) ? subcommand->run() : ExitStatus::kDone;
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> arguments) {
  try {
    const ExitStatus status = dispatch(arguments);
    flush_output();
    return status;
  } catch (const Failed& failed) {
    return failed.status;
  } catch (const std::exception& error) {
    report(diagnostic_of(error));
    return status_of(error);
  }
}

}  // namespace edipc::cli
