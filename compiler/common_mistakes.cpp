#include "compiler/common_mistakes.h"

#include <fmt/core.h>

#include <algorithm>

#include "backends/devices/device.h"
#include "compiler/sources/default_includes.h"
#include "frontend/parser.h"
#include "support/text.h"

namespace edipc {
namespace {

bool among(std::string_view word, std::string_view words) {
  return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// Whether the line assigns to this name, which is in lower case.
bool assigns(std::string_view line, std::string_view name) {
  line = trim(line);
  return equals_ignoring_case(leading_name(line), name) &&
         trim(line.substr(name.size())).starts_with('=');
}

/// A line that has failed.
struct Failure {
  Failure(const Place& at, std::string_view cause) : place(at), message(cause) {
    char quote = 0;
    for (const char c : to_lower(trim(place.line_text()))) {
      if (quote == 0 && c == ';') break;
      if (quote == 0 || c == quote) code += c;
      if (c == '"' || c == '\'') quote = quote == 0 ? c : quote == c ? '\0' : quote;
    }
    code = trim(code);
    is_command = code.starts_with('#');
    first = leading_name(trim(std::string_view(code).substr(is_command ? 1 : 0)));
  }

  [[nodiscard]] bool has(std::string_view text) const {
    return code.find(text) != std::string::npos;
  }
  [[nodiscard]] bool says(std::string_view text) const {
    return message.find(text) != std::string_view::npos;
  }
  /// Whether a word that starts with a digit passes the test.
  [[nodiscard]] bool has_number(const std::function<bool(std::string_view)>& test) const {
    for (std::size_t at = 1; at < code.size(); ++at) {
      const bool starts =
          code[at] >= '0' && code[at] <= '9' && !is_name_part(code[at - 1]) && code[at - 1] != '$';
      if (starts && test(leading_name(std::string_view(code).substr(at)))) return true;
    }
    return false;
  }

  const Place& place;
  std::string_view message;
  /// In lower case, without its comment and without what stands in quotes.
  std::string code;
  bool is_command = false;
  std::string first;
};

std::string habit_from_c(const Failure& f) {
  if (f.is_command && f.first == "include") return "write Include <file>, without #";
  if (f.is_command && f.first == "define")
    return "a constant is written Name = 5, and a text !Name! = \"text\"";
  if (f.is_command && among(f.first, " if ifdef ifndef else elif endif "))
    return "write If DEFINED(Name), Else and EndIf, without #";
  if (f.says("closing > is missing") && f.has("?"))
    return "to compare in a list, use brackets: (a < b)";
  if (f.has("//") || f.has("/*") || f.first == "rem" ||
      (f.code.starts_with("# ") && f.first.size() > 2))
    return "a comment starts with ;";
  if (f.code.ends_with('{') || f.code == "}" || among(f.code, " end endmacro return begin "))
    return "a macro needs no brackets and no end: it runs to the next macro header";
  if (among(f.first, " const int var let dim ") && f.has("="))
    return "a constant needs no keyword: write Name = 5";
  if (!f.is_command &&
      (f.has(":=") || trim(std::string_view(f.code).substr(f.first.size())).starts_with("==")))
    return "assign with a single =";
  if (!f.is_command && (among(f.first, " elif elsif else_if ") || f.code.starts_with("else if")))
    return "write ElseIf";
  if (f.code.starts_with("end if") || f.code == "fi") return "write EndIf";
  const bool foreign_for = f.first == "for" && (f.has("=") || f.has(" to ") || f.has(" in "));
  if (!f.is_command && (foreign_for || among(f.first, " while repeat do goto next ")))
    return "a loop is written For: i, 1, 5, and runs to its EndFor";
  if (f.code.starts_with("end for")) return "write EndFor";
  if (f.code.starts_with("end template")) return "write EndTemplate";
  if (f.is_command && f.code.size() > 3 && f.code[3] == '(' && f.has(","))
    return "a command's parameters stand without brackets, as in #GR 0,0, 99,49";
  if (f.code.ends_with('\\') || (f.code.ends_with(',') && f.says("missing")))
    return "a statement cannot go on in the next line";
  return {};
}

std::string misspelt_value(const Failure& f) {
  if (f.place.line_text().find("\\\"") != std::string_view::npos)
    return "a backslash does not hide a quote: write \"a \",34,\"b\",34, or use single quotes";
  if (f.has("\"+") || f.has("\" +") || f.has("+\"") || f.has("+ \""))
    return "join texts with a comma, and turn a number into text with !STR(n,0)!";
  if (f.has_number(
          [](std::string_view word) { return word.starts_with("0x") || word.ends_with('h'); }))
    return "a hex number is written $1F";
  if (f.has_number([](std::string_view word) { return word.starts_with("0b"); }))
    return "a binary number is written %1010";
  if (f.has_number([](std::string_view word) {
        return word.ends_with("px") || word.ends_with("pt") || word.ends_with('s');
      }) ||
      f.code.ends_with('%'))
    return "numbers have no unit: lengths are dots, a command's times mostly tenths of a second, "
           "and a UI test's milliseconds";
  const std::size_t second = f.code.find('#', 1);
  const std::string_view after =
      second != std::string::npos ? leading_name(std::string_view(f.code).substr(second + 1)) : "";
  const bool rgb =
      after.size() == 6 || (f.says("fit in a byte") && f.has("$")) ||
      (among(f.first, " fz fd fg df ") && f.says("takes") && std::ranges::count(f.code, ',') >= 2);
  if (rgb && f.is_command)
    return "a command takes a colour's number: mix one with #FP 17, red,green,blue, and then use "
           "17";
  if (rgb) return "a colour is written $RRGGBB here";
  return f.is_command && !after.empty() ? "each command needs a line of its own" : "";
}

std::string misused_directive(const Failure& f) {
  if (f.is_command) return {};
  if (among(f.first,
            " include path picture button border pattern animation instrument font stringtable "
            "destination ") &&
      !f.has("<") && !f.has("=") && (f.has(".") || f.has("\"")))
    return "a file name stands in angle brackets, as in <logo.png>";
  if (const std::size_t equals = f.code.find('=');
      equals != std::string::npos && f.says("this text has") && assigns(f.code, f.first))
    return fmt::format(
        "a text's name stands between exclamation marks, here and where it is used: !{}!",
        leading_name(trim(f.place.line_text())));
  if (f.first == "winfont" && std::ranges::count(f.code, ',') <= 2 && f.says("missing"))
    return "to give just a family and a size, write TextFont: 1, \"family\", 16";
  if (!f.says("unknown directive")) return {};
  if (f.first == "esc") return "write the data sheet's ESC D L as #DL";
  if (among(f.first, " image bitmap icon bmp png "))
    return "store it with Picture: 1 <file>, and draw it with #UI x,y, 1";
  if (among(f.first, " text label print write ")) return "draw a text with #ZL x,y, \"text\"";
  if (among(f.first, " call run gosub ") || (f.code == f.first + "()"))
    return "run a macro with #MN and its number";
  return {};
}

std::string unknown_constant(const Failure& f) {
  if (!f.says("unknown constant")) return {};
  const std::string_view written = leading_name(f.message.substr(f.message.find('\'') + 1));
  const std::string name = to_lower(written);
  if (name.empty()) return {};
  const std::vector<std::string_view>& lines = f.place.file->lines;
  for (std::size_t i = f.place.line; i < lines.size(); ++i) {
    if (assigns(lines[i], name))
      return fmt::format(
          "it is defined further down, in line {}; a constant must stand before its use", i + 1);
  }
  for (const Device& device : all_devices()) {
    for (const std::string_view file : device.default_includes) {
      const std::string text = default_include_text(device, file);
      const std::vector<std::string_view> defaults = split(text, '\n');
      if (std::ranges::any_of(defaults, [&](std::string_view line) { return assigns(line, name); }))
        return fmt::format(
            "the default includes define it: put Include <{}> after the display's name", file);
    }
  }
  return {};
}

/// Guesses, for a name that is like none other.
std::string missing_definition(const Failure& f) {
  if (!f.says("unknown constant")) return {};
  const std::string_view name = leading_name(f.message.substr(f.message.find('\'') + 1));
  if (among(f.first, " zl zc zr zt at ak ") && f.is_command && !f.has("\""))
    return fmt::format("if it is a text, put it in quotes: \"{}\"", name);
  return f.is_command || f.has("=")
             ? ""
             : fmt::format(
                   "objects have numbers: put a line such as {} = 1 before this, or AutoNumber: 1",
                   name);
}

}  // namespace

void report_explained(Reporter& report, const Place& place, const InputError& error) {
  constexpr std::size_t kLongestTyped = 500;
  std::string remedy;
  if (place.file != nullptr && place.line > 0 && place.line_text().size() <= kLongestTyped) {
    const Failure failure(place, error.what());
    for (const auto explain : {habit_from_c, misused_directive, unknown_constant, misspelt_value}) {
      if (remedy.empty() && !failure.says("cannot find") && !failure.says("limit of"))
        remedy = explain(failure);
    }
    if (remedy.empty() && error.remedy().empty()) remedy = missing_definition(failure);
  }
  report.error(place, error.what(), remedy.empty() ? error.remedy() : remedy);
}

}  // namespace edipc
