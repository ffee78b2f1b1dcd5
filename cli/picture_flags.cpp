#include "cli/picture_flags.h"

#include <fmt/core.h>

#include "assets/option_table.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc::cli {
namespace {

/// Empty where the flag takes more than a few values.
std::vector<std::string> choices_of(const PictureOption& option) {
  std::vector<std::string> choices;
  if (option.form == PictureOption::Form::kDepth) {
    for (const int depth : kDepths) choices.push_back(std::to_string(depth));
  } else if (option.form == PictureOption::Form::kMode) {
    for (int mode = 0; mode <= option.highest; ++mode) choices.push_back(std::to_string(mode));
  }
  return choices;
}

PictureOption::Values read_flag_values(const PictureOption& option, const std::string& text) {
  const std::string flag(option.flag);
  switch (option.form) {
    case PictureOption::Form::kSwitch:
      return {1};
    case PictureOption::Form::kNumber:
      return {read_number(flag, text, {0, option.highest})};
    case PictureOption::Form::kColour:
      return {to_rgb24(read_rgb(flag, text))};
    case PictureOption::Form::kSize: {
      const auto [width, height] = Options::read_pair(flag, text, 'x', {1, kLargestMaxSize});
      return {width, height};
    }
    default: {
      const std::vector<std::string> choices = choices_of(option);
      return {std::stoi(choices[Options::read_choice(flag, text, choices)])};
    }
  }
}

Option describe_flag(const PictureOption& option) {
  Option flag{.names = std::string(option.flag),
              .help = std::string(option.summary),
              .choices = choices_of(option)};
  switch (option.form) {
    case PictureOption::Form::kSwitch:
      break;
    case PictureOption::Form::kSize:
      flag.value_name = "WxH";
      flag.help = "Shrink larger pictures to fit this";
      break;
    case PictureOption::Form::kColour:
      flag.value_name = "RGB";
      flag.help += ", as in 1C2638";
      break;
    default:
      flag.value_name = "N";
      flag.help += fmt::format(" ({})", option.access.get(PictureOptions())[0]);
  }
  return flag;
}

}  // namespace

void declare_picture_flags(Options& options, PictureOptions& target) {
  for (const PictureOption& option : all_picture_options()) {
    options.add(describe_flag(option)).take = [&option, &target](const std::string& text) {
      option.access.set(target, read_flag_values(option, text));
    };
    if (option.form != PictureOption::Form::kSize) continue;
    options.add({"--stretch", "", "Shrink to exactly --max-size, not in proportion",
                 [&target](const std::string& /*text*/) { target.keep_proportions = false; }});
  }
}

Rgba read_rgb(std::string_view flag, std::string_view text) {
  if (const std::optional<Rgba> colour = parse_rgb(trim(text))) return *colour;
  throw UsageError(
      fmt::format("{} takes a colour of six hex digits, such as 1C2638, not '{}'", flag, text));
}

}  // namespace edipc::cli
