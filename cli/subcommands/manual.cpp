#include <fmt/core.h>

#include "cli/console.h"
#include "project/reports/reference_pages.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

/// Calls `visit(info, options)` for each subcommand, and joins the texts.
template <typename Visit>
std::string for_each_subcommand(const Visit& visit) {
  std::string text;
  for (const SubcommandInfo& info : all_subcommands()) {
    const std::unique_ptr<Subcommand> subcommand = info.make();
    Options options;
    subcommand->declare(options);
    text += visit(info, options.all);
  }
  return text;
}

std::string spaced(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += fmt::format("{}{}", text.empty() ? "" : " ", word);
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    if (c == '-') {
      escaped += "\\-";
    } else if (c == '\\') {
      escaped += "\\e";
    } else if (c == ',') {
      // A line may break after it.
      escaped += ",\\:";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

std::string man_page() {
  const std::string commands =
      for_each_subcommand([](const SubcommandInfo& info, const std::vector<Option>& options) {
        std::string text = fmt::format(".SS edipc {}\n{}.\n", info.name, roff(info.summary));
        for (const Option& option : options) {
          const std::string value =
              option.choices.empty() ? option.value_name : join_words(option.choices, "or");
          text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.names),
                              roff(option.positional() ? "" : value), roff(option.help));
        }
        return text;
      });
  return fmt::format(
      ".TH EDIPC 1 \"\" \"edipc {}\"\n.SH NAME\nedipc \\- compile, preview and flash projects for "
      "eDIP displays\n"
      ".SH SYNOPSIS\n.B edipc\n.I command\n.RI [ options ]\n.SH COMMANDS\n{}"
      ".SH EXIT STATUS\n0 done, 1 the input has errors, 2 wrong usage, 3 the display or the link "
      "failed.\n"
      ".SH ENVIRONMENT\n.TP\n.BI EDIPC_COM n\nThe port that\n.RI COM n\nstands for.\n.TP\n.B "
      "NO_COLOR\nTurns colour off.\n"
      ".SH SEE ALSO\nThe manual in\n.IR share/doc/edipc .\n",
      version(), commands);
}

std::string bash_completion() {
  std::vector<std::string> names;
  const std::string cases =
      for_each_subcommand([&](const SubcommandInfo& info, const std::vector<Option>& options) {
        names.emplace_back(info.name);
        std::vector<std::string> flags{"--help"};
        std::string text;
        for (const Option& option : options) {
          if (option.positional()) continue;
          for (const std::string_view name : split(option.names, ',')) flags.emplace_back(name);
          if (!option.choices.empty())
            text += fmt::format("    \"{} {}\") words='{}' ;;\n", info.name, flags.back(),
                                spaced(option.choices));
        }
        return text + fmt::format("    \"{} \"*) [[ $word == -* ]] && words='{}' ;;\n", info.name,
                                  spaced(flags));
      });
  return fmt::format(
      "# shellcheck shell=bash\n_edipc() {{\n  local word=${{COMP_WORDS[COMP_CWORD]}} words=''\n"
      "  case \"${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD-1]}}\" in\n{}  esac\n"
      "  ((COMP_CWORD == 1)) && words='{}'\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- "
      "\"$word\")\n}}\n"
      "complete -o default -F _edipc edipc\n",
      cases, spaced(names));
}

std::string zsh_completion() {
  std::vector<std::string> names;
  const std::string cases =
      for_each_subcommand([&](const SubcommandInfo& info, const std::vector<Option>& options) {
        names.emplace_back(info.name);
        std::string text = fmt::format("  {}) _arguments '*:file:_files'", info.name);
        for (const Option& option : options) {
          if (option.positional()) continue;
          const std::string value = option.choices.empty()
                                        ? ":value:_files"
                                        : fmt::format(":value:({})", spaced(option.choices));
          for (const std::string_view name : split(option.names, ','))
            text += fmt::format(" '*{}{}'", name, option.value_name.empty() ? "" : value);
        }
        return text + " ;;\n";
      });
  return fmt::format(
      "#compdef edipc\nif ((CURRENT == 2)); then\n  compadd {}\n  return\nfi\ncase $words[2] "
      "in\n{}esac\n",
      spaced(names), cases);
}

class Manual final : public Subcommand {
 public:
  void declare(Options& options) override {
    options
        .choice<int>("TOPIC", {"man", "bash", "zsh", "commands", "devices", "keywords"}, topic_,
                     "man, bash, zsh, commands, devices or keywords")
        .required = true;
    options.value("-o,--output", "FILE", output_, "Write it to a file");
  }

  ExitStatus run() override {
    // In the order of the choices above.
    constexpr std::array kMakers{man_page,      bash_completion, zsh_completion,
                                 commands_page, devices_page,    keywords_page};
    const std::string text = kMakers[topic_]();
    if (output_) {
      write_file(*output_, as_bytes(text));
    } else {
      print(text);
    }
    return ExitStatus::kDone;
  }

 private:
  int topic_ = 0;
  std::optional<Path> output_;
};

}  // namespace

std::unique_ptr<Subcommand> make_manual() { return std::make_unique<Manual>(); }

}  // namespace edipc::cli
