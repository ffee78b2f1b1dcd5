#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console.h"
#include "cli/subcommand.h"
#include "support/file_ledger.h"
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

std::string version_line() {
  if (commit().empty()) return fmt::format("edipc {}\n", version());
  return fmt::format("edipc {} (commit {})\n", version(), commit());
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

bool is_help_flag(std::string_view word) {
  const bool of_windows = equals_ignoring_case(word, "/h") || equals_ignoring_case(word, "/help");
  return word == "--help" || word == "-h" || word == "-?" || word == "/?" ||
         (kOnWindows && of_windows);
}

bool takes_value(const Options& options, std::string_view flag) {
  return std::ranges::any_of(options.all, [&](const Option& option) {
    return !option.positional() && !option.value_name.empty() &&
           std::ranges::count(split(option.names, ','), flag) > 0;
  });
}

/// Unless they are an option's value, `/?` and its like become the flag that the parser knows, and
/// a lone `#` starts a comment. Other shells drop one, but cmd.exe hands it on.
void settle_shell_habits(const Options& options, std::vector<std::string>& arguments) {
  for (std::size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
    if (arguments[i] == "#") return arguments.resize(i);
    if (is_help_flag(arguments[i])) arguments[i] = "--help";
    if (takes_value(options, arguments[i])) ++i;
  }
}

bool names_file_or_folder(const Option& option) {
  constexpr std::array kValueNames{"FILE", "DIR", "FILE|DIR", "SRC", "OLD", "PNG", "LINK"};
  return std::ranges::count(kValueNames, option.value_name) > 0;
}

/// A failed build writes its report before it has read all inputs or named its output, so the
/// ledger cannot know them. Their endings tell.
void keep_report_off_project_files(const std::string& option, const Path& file) {
  constexpr std::array kReports{"--diagnostics-file", "--depfile", "--manifest", "--report"};
  constexpr std::array kEndings{".png", ".bmp", ".gif", ".jpg", ".jpeg", ".tga", ".ttf", ".otf",
                                ".ttc", ".fon", ".bdf", ".pcf", ".fxt",  ".g16", ".i16", ".fh7",
                                ".bh7", ".blh", ".blv", ".csv", ".xlsx", ".df",  ".eep", ".h"};
  if (std::ranges::count(kReports, option) == 0 || !os::is_file(file)) return;
  if (std::ranges::count(kEndings, to_lower(file.extension().string())) == 0) return;
  throw InputError(fmt::format("cannot write {}: it is no report, so {} does not replace it",
                               file.string(), option),
                   "give the output a name of its own");
}

void take_value(const Option& option, const std::string& value) {
  if (names_file_or_folder(option)) {
    const std::string name(split(option.names, ',').back());
    // No name on Windows holds a quote, so the shell has joined several words.
    if (kOnWindows && value.find('"') != std::string::npos) {
      throw UsageError(
          fmt::format("{} got '{}', which is no file or folder", name, value),
          R"(a \ before a closing quote cancels it: write "art" or "art\.", not "art\")");
    }
    keep_report_off_project_files(name, value);
    if (FileLedger* ledger = FileLedger::current()) ledger->note_argument(name, value);
  }
  option.take(value);
}

std::string value_in_help(const Option& option) {
  if (option.positional()) return "";
  if (option.choices.empty()) return option.value_name;
  std::string choices;
  for (const std::string& choice : option.choices) {
    if (!choices.empty()) choices += '|';
    choices += choice;
  }
  return choices;
}

void add_option(CLI::App& app, const Option& option) {
  if (option.value_name.empty()) {
    const auto take_switch = [&option] { option.take({}); };
    app.add_flag_callback(option.names, take_switch, option.help);
    return;
  }
  const auto take_all = [&option](const CLI::results_t& values) {
    for (const std::string& value : values) take_value(option, value);
    return true;
  };
  CLI::Option* added = app.add_option(option.names, take_all, option.help);
  added->required(option.required);
  added->type_name(value_in_help(option));
  if (option.repeats) added->take_all();
  if (option.repeats && option.positional()) added->expected(1, -1)->allow_extra_args();
}

/// False if it has printed the help instead.
bool parse(const SubcommandInfo& info, Subcommand& subcommand, std::vector<std::string> arguments) {
  Options options;
  subcommand.declare(options);
  settle_shell_habits(options, arguments);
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
  if (is_help_flag(arguments[0]) || arguments[0] == "help") {
    print(overview());
    return ExitStatus::kDone;
  }
  if (arguments[0] == "--version") {
    print(version_line());
    return ExitStatus::kDone;
  }
  const SubcommandInfo& info = take_subcommand(arguments);
  const std::unique_ptr<Subcommand> subcommand = info.make();
  return parse(info, *subcommand, std::move(arguments)) ? subcommand->run() : ExitStatus::kDone;
}

ExitStatus dispatch_and_report(std::vector<std::string> arguments) {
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

bool starts_with_single_quote(const std::string& word) { return word.starts_with('\''); }

}  // namespace

ExitStatus run_command_line(std::vector<std::string> arguments) {
  const bool single_quotes = kOnWindows && std::ranges::any_of(arguments, starts_with_single_quote);
  FileLedger ledger;
  const FileLedger::Current current(ledger);
  const ExitStatus status = dispatch_and_report(std::move(arguments));
  if (status != ExitStatus::kDone && single_quotes)
    note(R"(cmd.exe takes 'single quotes' as part of the word; write "double quotes")");
  return status;
}

}  // namespace edipc::cli
