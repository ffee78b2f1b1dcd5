// Each example must mean the same in cmd.exe, PowerShell and a Linux shell, or say whose it is.
#include "cli/subcommand.h"
#include "support/text.h"
#include "tests/cli/program.h"

namespace edipc::test {
namespace {

using Shells = Cli;

bool names_a_shell(std::string_view text) {
  const auto is_named = [&](const char* word) { return text.find(word) != std::string_view::npos; };
  return std::ranges::any_of(std::array{"Linux", "Debian", "cmd.exe", "PowerShell"}, is_named);
}

/// Whether it has nothing that one of the shells reads in its own way.
bool suits_every_shell(std::string_view line) {
  const std::size_t comment = std::min(line.find(" # "), line.size());
  // cmd.exe hands a comment on to edipc, but obeys these within it.
  if (line.find_first_of("&|<>", comment) != std::string_view::npos) return false;
  bool quoted = false;
  for (const char c : line.substr(0, comment)) {
    if (c == '"') quoted = !quoted;
    const std::string_view special = quoted ? "$%!`\\" : "$%!`\\'&|<>^;#(){}@";
    if (special.find(c) != std::string_view::npos) return false;
  }
  return true;
}

/// The lines of `sh` blocks, and the commands between backticks, that do not say whose they are.
Words examples_for_all(std::string_view page) {
  Words examples;
  std::string paragraph;
  bool paragraph_ended = false;
  std::string_view fence;
  for (const std::string_view line : split(page, '\n')) {
    if (line.starts_with("```")) {
      fence = fence.empty() ? line : "";
    } else if (!fence.empty()) {
      if (fence == "```sh" && !names_a_shell(paragraph) && !names_a_shell(line))
        examples.emplace_back(line);
    } else if (line.empty()) {
      paragraph_ended = true;
    } else {
      if (std::exchange(paragraph_ended, false)) paragraph.clear();
      paragraph += line;
      // A table may have a column for each shell.
      if (names_a_shell(line) || (line.starts_with('|') && names_a_shell(paragraph))) continue;
      const std::vector<std::string_view> pieces = split(line, '`');
      for (std::size_t i = 1; i < pieces.size(); i += 2) {
        if (pieces[i].starts_with("edipc ") || pieces[i].starts_with("-D "))
          examples.emplace_back(pieces[i]);
      }
    }
  }
  return examples;
}

TEST_F(Shells, TheManualsExamplesSuitEveryOne) {
  std::vector<Path> pages{source_root() / "README.md"};
  for (const char* folder : {"docs", "samples"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(source_root() / folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
  }
  std::size_t count = 0;
  for (const Path& page : pages) {
    for (const std::string& example : examples_for_all(as_text(read_file(page)))) {
      EXPECT_TRUE(suits_every_shell(example)) << page.filename() << ": " << example;
      ++count;
    }
  }
  EXPECT_GT(count, 40);
}

TEST_F(Shells, TheHelpPutsNoValueIntoSingleQuotes) {
  for (const cli::SubcommandInfo& info : cli::all_subcommands()) {
    const std::unique_ptr<cli::Subcommand> subcommand = info.make();
    cli::Options options;
    subcommand->declare(options);
    for (const cli::Option& option : options.all) {
      const bool quotes = option.help.find(" '") != std::string::npos;
      EXPECT_TRUE(!quotes || names_a_shell(option.help)) << info.name << ": " << option.help;
    }
  }
}

}  // namespace
}  // namespace edipc::test
