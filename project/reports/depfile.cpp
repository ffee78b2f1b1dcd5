#include "project/reports/depfile.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

// One file serves Make, Ninja and CMake, which agree on few escapes. Where they differ, Make's is
// written only for a character that Ninja cannot take at all: Ninja then builds every time, which
// is slow and never wrong.
namespace edipc {
namespace {

enum class Side { kTarget, kPrerequisite };

[[noreturn]] void refuse_name(const Path& path) {
  throw InputError(fmt::format("a depfile cannot name '{}'", printable(path.string())),
                   "rename the file or its folder, or leave out --depfile");
}

bool holds_any(const Path& path, std::string_view characters) {
  return path.string().find_first_of(characters) != std::string::npos;
}

std::string_view escape_before(char c, Side side) {
  switch (c) {
    case ' ':
    case '#':
    case ':':
    case '*':
    case '?':
      return "\\";
    case '$':
      return "$";
    // Make looks for the start of a recipe twice.
    case ';':
      return R"(\\\)";
    case '|':
      return side == Side::kPrerequisite ? "\\" : "";
    default:
      return "";
  }
}

std::string escaped(const Path& path, Side side) {
  if (holds_any(path, "\n\r\t") || path.string().ends_with('\\')) refuse_name(path);
  std::string text;
  std::size_t backslashes = 0;
  for (const char c : path.string()) {
    const bool ends_drive = kOnWindows && text.size() == 1 && c == ':';
    const std::string_view escape = ends_drive ? "" : escape_before(c, side);
    // Backslashes that are part of the name must not cancel the escape.
    if (escape.starts_with('\\')) text.append(backslashes, '\\');
    text += escape;
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

}  // namespace

std::string depfile_text(const Path& target, const std::vector<Path>& inputs) {
  std::string text = escaped(target, Side::kTarget) + ':';
  // Make takes `target: a=b` for setting a variable, but not with another word in between. Ninja
  // knows no escape for `=`. So something comes first that is always there, and seldom changes.
  if (!inputs.empty() && holds_any(inputs[0], "="))
    text += kOnWindows ? " C:/Windows" : " /dev/null";
  for (const Path& input : inputs)
    text += fmt::format(" \\\n  {}", escaped(input, Side::kPrerequisite));
  text += '\n';
  // With a rule of its own, an input that is deleted makes Make build again instead of stop. With
  // `=` that rule would set a variable, with `%` be a pattern, and with `|` Ninja would refuse it.
  for (std::size_t i = 1; i < inputs.size(); ++i) {
    if (!holds_any(inputs[i], "=%|"))
      text += fmt::format("{}:\n", escaped(inputs[i], Side::kTarget));
  }
  return text;
}

std::optional<Diagnostic> depfile_remark(const Path& target) {
  if (!holds_any(target, "=%")) return std::nullopt;
  return Diagnostic{
      Severity::kNote,
      fmt::format("Ninja and CMake can use this depfile, but Make cannot, since {} holds = or %",
                  target.string()),
      "for Make, give -o a name without them, such as a relative one"};
}

}  // namespace edipc
