// How a subcommand declares its options, and the list of them all.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "support/duration.h"
#include "support/files.h"
#include "support/text.h"

namespace edipc::cli {

enum class ExitStatus { kDone, kBadInput, kBadUsage, kLinkFailed };

/// One flag or positional argument. Parsing, help, the man page and completion all read these.
struct Option {
  /// "-o,--output", or for a positional argument "FILE".
  std::string names{};
  /// Empty for a switch.
  std::string value_name{};
  std::string help{};
  /// Throws UsageError.
  std::function<void(const std::string&)> take{};
  bool required = false;
  bool repeats = false;
  std::vector<std::string> choices{};

  [[nodiscard]] bool positional() const { return !names.starts_with('-'); }
};

class Options {
 public:
  Option& add(Option option) { return all.emplace_back(std::move(option)); }
  Option& flag(std::string names, bool& target, std::string help);

  /// For a string or a path, optional or not, or a vector of them.
  template <typename Target>
  Option& value(std::string names, std::string value_name, Target& target, std::string help) {
    return add_for(target, {std::move(names), std::move(value_name), std::move(help)},
                   [](const std::string& text) { return text; });
  }

  template <typename Target>
  Option& number(const std::string& names, Range range, Target& target, std::string help) {
    return add_for(target, {names, "N", std::move(help)},
                   [=](const std::string& text) { return read_number(names, text, range); });
  }

  template <typename Target>
  Option& milliseconds(const std::string& names, Range range, Target& target, std::string help) {
    return add_for(target, {names, "MS", std::move(help)},
                   [=](const std::string& text) { return read_number(names, text, range) * 1ms; });
  }

  /// For an enumeration whose values count the choices from 0.
  template <typename Enum, typename Target>
  Option& choice(const std::string& names, const std::vector<std::string>& choices, Target& target,
                 const std::string& help) {
    return add_for(target, {.names = names, .value_name = "WORD", .help = help, .choices = choices},
                   [=](const std::string& text) {
                     return static_cast<Enum>(read_choice(names, text, choices));
                   });
  }

  /// Two numbers with `separator` between them.
  static std::pair<int, int> read_pair(const std::string& names, std::string_view text,
                                       char separator, Range range);
  static int read_choice(const std::string& names, const std::string& text,
                         const std::vector<std::string>& choices);

  std::vector<Option> all;

 private:
  template <typename Target, typename Convert>
  Option& add_for(Target& target, Option option, Convert convert) {
    constexpr bool kIsList = requires { target.emplace_back(); };
    option.repeats = kIsList;
    option.take = [&target, convert](const std::string& text) {
      if constexpr (kIsList) {
        target.emplace_back(convert(text));
      } else {
        target = convert(text);
      }
    };
    return add(std::move(option));
  }
};

class Subcommand {
 public:
  virtual ~Subcommand() = default;
  virtual void declare(Options& options) = 0;
  /// May throw any Error, which main reports with the matching status.
  virtual ExitStatus run() = 0;
};

struct SubcommandInfo {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Subcommand> (*make)();
};

std::span<const SubcommandInfo> all_subcommands();

/// Thrown when the reasons for a failure are printed already.
struct Failed {
  ExitStatus status = ExitStatus::kBadInput;
};

/// The whole program. `arguments` lacks the program's name.
ExitStatus run_command_line(std::vector<std::string> arguments);

std::unique_ptr<Subcommand> make_adopt();
std::unique_ptr<Subcommand> make_build();
std::unique_ptr<Subcommand> make_inspect();
std::unique_ptr<Subcommand> make_diff();
std::unique_ptr<Subcommand> make_extract();
std::unique_ptr<Subcommand> make_convert();
std::unique_ptr<Subcommand> make_font();
std::unique_ptr<Subcommand> make_flash();
std::unique_ptr<Subcommand> make_copycom();
std::unique_ptr<Subcommand> make_info();
std::unique_ptr<Subcommand> make_send();
std::unique_ptr<Subcommand> make_screenshot();
std::unique_ptr<Subcommand> make_calibrate();
std::unique_ptr<Subcommand> make_ports();
std::unique_ptr<Subcommand> make_simulate();
std::unique_ptr<Subcommand> make_preview();
std::unique_ptr<Subcommand> make_init();
std::unique_ptr<Subcommand> make_devices();
std::unique_ptr<Subcommand> make_lsp();
std::unique_ptr<Subcommand> make_manual();

}  // namespace edipc::cli
