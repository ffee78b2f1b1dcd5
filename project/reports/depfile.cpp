#include "project/reports/depfile.h"

#include <fmt/core.h>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

std::string escaped(const Path& path) {
  std::string text;
  std::size_t backslashes = 0;
  for (const char c : path.string()) {
    if (c == '\n' || c == '\r' || c == '\t') {
      throw InputError(fmt::format("a depfile cannot name '{}'", printable(path.string())),
                       "rename the file");
    }
    // The backslashes before an escaped blank must be doubled.
    if (c == ' ') text.append(backslashes, '\\');
    const bool ends_drive = kOnWindows && text.size() == 1;
    if (c == ' ' || c == '#' || (c == ':' && !ends_drive)) text += '\\';
    text.append(c == '$' ? 2 : 1, c);
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

}  // namespace

std::string depfile_text(const Path& target, const std::vector<Path>& inputs) {
  std::string text = escaped(target) + ':';
  for (const Path& input : inputs) text += fmt::format(" \\\n  {}", escaped(input));
  text += '\n';
  // With a rule of its own, an input that is deleted makes Make build again instead of stop.
  for (std::size_t i = 1; i < inputs.size(); ++i) text += fmt::format("{}:\n", escaped(inputs[i]));
  return text;
}

}  // namespace edipc
