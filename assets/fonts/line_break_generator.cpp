// Writes libunibreak's classes and rules as a table. So every build of edipc breaks lines alike,
// and none has to load or carry the library. Usage: line_break_generator OUTPUT.cpp
#include <fmt/core.h>
#include <linebreak.h>

extern "C" {
#include <linebreakdef.h>
}

#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "assets/fonts/line_break_table.h"

namespace edipc {
namespace {

/// Whether a line may end before the text's last character.
bool may_break_in(const std::vector<utf32_t>& text) {
  std::string verdicts(text.size(), LINEBREAK_NOBREAK);
  set_linebreaks_utf32(text.data(), text.size(), nullptr, verdicts.data());
  return verdicts[text.size() - 2] != LINEBREAK_NOBREAK;
}

BreakRule rule_between(utf32_t first, utf32_t second) {
  if (may_break_in({first, second})) return BreakRule::kAlways;
  return may_break_in({first, ' ', second}) ? BreakRule::kAfterBlanks : BreakRule::kNever;
}

class TableWriter {
 public:
  std::string write() {
    const char letter = kind_of(LBP_AL, 'a');
    utf32_t next = 0;
    for (const LineBreakProperties* range = lb_prop_default; range->prop != LBP_Undefined;
         ++range) {
      if (range->start > next) add_range(next, letter);
      add_range(range->start, kind_of(range->prop, range->start));
      next = range->end + 1;
    }
    add_range(next, letter);
    std::string pairs;
    for (const utf32_t first : examples_) {
      pairs += '"';
      for (const utf32_t second : examples_)
        pairs += static_cast<char>(rule_between(first, second));
      pairs += "\",\n";
    }
    return fmt::format(
        "#include \"assets/fonts/line_break_table.h\"\nnamespace edipc {{\n"
        "const BreakTable& line_break_table() {{\n"
        "static constexpr BreakRange ranges[] = {{\n{}}};\n"
        "static constexpr std::string_view pairs[] = {{\n{}}};\n"
        "static constexpr BreakTable table{{ranges, pairs, '{}'}};\nreturn table;\n}}\n}}\n",
        ranges_, pairs, letter);
  }

 private:
  char kind_of(LineBreakClass property, utf32_t example) {
    if (property == LBP_SP) return kBlankKind;
    if (property == LBP_CM) return kMarkKind;
    // Version 1.1 aborts on the halves of a flag. As letters they stay together too.
    if (property == LBP_RI) return kind_of(LBP_AL, 'a');
    // In a display's text only | must end a line, so the others just may.
    if (property == LBP_BK || property == LBP_CR || property == LBP_LF || property == LBP_NL)
      return kind_of(LBP_ZW, 0x200B);
    const auto [entry, added] =
        kinds_.try_emplace(property, static_cast<char>('A' + examples_.size()));
    if (added) examples_.push_back(example);
    return entry->second;
  }

  void add_range(utf32_t first, char kind) {
    if (kind != last_kind_) ranges_ += fmt::format("{{{}, {}}},\n", first, static_cast<int>(kind));
    last_kind_ = kind;
  }

  std::map<LineBreakClass, char> kinds_;
  /// A character of each kind.
  std::vector<utf32_t> examples_;
  std::string ranges_;
  char last_kind_ = 0;
};

}  // namespace
}  // namespace edipc

int main(int count, char** arguments) {
  if (count != 2) return 2;
  init_linebreak();
  std::ofstream file(arguments[1]);
  file << edipc::TableWriter().write();
  file.close();
  return file ? 0 : 1;
}
