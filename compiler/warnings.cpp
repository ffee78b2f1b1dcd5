#include "compiler/warnings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

constexpr auto kWarnings = std::to_array<WarningInfo>({
    {"undefined-asset", "a font, pattern, border, picture or the like is used but never defined"},
    {"undefined-string", "a stored string is used but never defined"},
    {"undefined-macro", "a macro is called but never defined"},
    {"missing-character", "the font in use lacks a character of a text"},
    {"wrong-character", "the font in use shows another character than the one typed"},
    {"unshaped-text", "a text runs right to left or has marks, and its font is no TextFont"},
    {"text-overflow", "text leaves the screen, its area or its key, on any page"},
    {"off-screen", "a coordinate lies off the screen"},
    {"overlapping-keys", "two touch keys overlap"},
    {"covered-text",
     "something drawn later in its macro covers a text, or a Field cuts it; on with AutoNumber",
     WarningDefault::kWithAutoNumber},
    {"shared-key-code", "two keys of one screen have the same code; on with AutoNumber",
     WarningDefault::kWithAutoNumber},
    {"keyless-macro", "no key has the code of a touch macro that edipc numbered"},
    {"field-settings",
     "a macro draws text with a font or colours left by an earlier one, which writing a Field "
     "changes"},
    {"field-colour", "a Field asks for another text colour than its smooth font has"},
    {"redefined-macro", "a macro is defined twice"},
    {"redefined-font", "a font is defined twice"},
    {"call-depth", "calls nest deeper than seven levels"},
    {"endless-loop", "a power-on or other system macro never ends, which locks the display"},
    {"firmware", "a command is newer than --firmware"},
    {"out-of-range", "a value can be encoded but is outside the data sheet's range"},
    {"cut-text", "a text holds a byte that ends it on the display"},
    {"split-text",
     "a text's first characters are taken as numbers, because a parameter is missing"},
    {"glyph-size",
     "a GE120's user glyph has another size than the font's, which shifts the commands after it"},
    {"pasted-character", "a text holds a no-break space or a typographic quote or dash"},
    {"padded-text", "a string table's cell starts or ends with a blank, and has no quotes"},
    {"garbled-text", "a text holds a spreadsheet's error, lost letters or another code page"},
    {"doubtful-column", "a string table's column may be remarks and not a language"},
    {"untranslated",
     "a string table's cell is empty, so page 0's text is shown; off unless asked for",
     WarningDefault::kOff},
    {"mixed-encoding", "a file mixes UTF-8 with another encoding"},
    {"misspelt-directive", "a macro header is accepted although it is misspelt"},
    {"stray-bracket", "a line ends in a bracket that nothing opened"},
    {"define-overridden", "the source replaces a -D constant before using it"},
    {"name-clash", "a constant has a name that the host's header gives to something else"},
    {"reassigned-row", "the name of a string table's row is given another value"},
    {"wrong-kind",
     "a name that edipc numbered is used for another kind of object, or is counted past"},
    {"renumbered", "an automatic number or a code differs from the one in the --base file"},
    {"adopted-layout", "a build goes beyond what the adopted vendor files show"},
    {"absolute-path", "a name from another computer was matched to a file here"},
    {"stand-ins", "edipc's own fonts or artwork replace the vendor's"},
    {"empty-picture", "little or nothing of a picture is left to see"},
    {"lost-frames", "frames of an animated file are left out or merged"},
    {"colour-profile", "a picture's colour profile differs visibly from sRGB, or cannot be used"},
    {"gauge", "a part of a gauge is cut, left out, or stays on the screen"},
    {"gauge-touch", "a finger is to set a gauge that runs counter-clockwise"},
    {"font-substitute", "a typeface is not installed, and another takes its place"},
    {"missing-glyph", "a typeface lacks characters that were asked for"},
});
static_assert(kWarnings.size() == static_cast<std::size_t>(Warning::kMissingGlyph) + 1);

Warning warning_named(std::string_view name) {
  std::vector<std::string> names;
  for (const WarningInfo& info : kWarnings) {
    if (info.name == name) return static_cast<Warning>(names.size());
    names.emplace_back(info.name);
  }
  const auto guess = nearest(name, names);
  throw UsageError(
      fmt::format("there is no warning named '{}'", name),
      guess ? fmt::format("did you mean '{}'?", *guess) : "the names are " + join_words(names));
}

}  // namespace

std::span<const WarningInfo> all_warnings() { return kWarnings; }

Warning warning_for(const Loss& loss) { return warning_named(loss.name()); }

void WarningPolicy::apply(std::string_view flag) {
  const auto take = [&](std::string_view prefix) {
    const bool found = flag.starts_with(prefix);
    if (found) flag.remove_prefix(prefix.size());
    return found;
  };
  const bool on = !take("no-");
  if (flag == "error") {
    all_errors_ = on;
  } else if (take("error=")) {
    errors_[warning_named(flag)] = on;
  } else {
    enabled_[warning_named(flag)] = on;
  }
}

bool WarningPolicy::is_on(Warning warning) const {
  if (enabled_.contains(warning)) return enabled_.at(warning);
  // -Werror=NAME asks for the warning too.
  if (errors_.contains(warning) && errors_.at(warning)) return true;
  const WarningDefault usual = kWarnings[static_cast<std::size_t>(warning)].is_on;
  return usual == WarningDefault::kOn || (usual == WarningDefault::kWithAutoNumber && auto_number_);
}

std::optional<Severity> WarningPolicy::severity(Warning warning) const {
  if (!is_on(warning)) return std::nullopt;
  const bool error = errors_.contains(warning) ? errors_.at(warning) : all_errors_;
  return error ? Severity::kError : Severity::kWarning;
}

std::optional<Severity> WarningPolicy::severity(std::string_view name) const {
  const auto* found = std::ranges::find(kWarnings, name, &WarningInfo::name);
  if (found != kWarnings.end()) return severity(static_cast<Warning>(found - kWarnings.begin()));
  return all_errors_ ? Severity::kError : Severity::kWarning;
}

}  // namespace edipc
