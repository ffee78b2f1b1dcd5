#include "support/diagnostic.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

std::string format_location(const SourceLocation& location) {
  std::string text = location.file.empty() ? "edipc" : printable(location.file);
  if (location.line > 0) text += fmt::format(":{}", location.line);
  if (location.column > 0) text += fmt::format(":{}", location.column);
  return text;
}

std::string format_excerpt(const Diagnostic& diagnostic) {
  constexpr std::size_t kWidest = 160;
  const SourceLocation& location = diagnostic.location;
  std::u32string line = to_utf32(diagnostic.source_line);
  std::ranges::replace_if(line, is_control, U' ');
  std::size_t caret =
      std::min(static_cast<std::size_t>(std::max(location.column, 1) - 1), line.size());
  if (caret > kWidest - 20) {
    line.erase(0, caret - kWidest / 2 - 1);
    line[0] = U'…';
    caret = kWidest / 2 + 1;
  }
  if (line.size() > kWidest) {
    line.resize(kWidest);
    line.back() = U'…';
  }
  std::string text = fmt::format("{:>5} | {}\n", location.line, to_utf8(line));
  if (location.column == 0) return text;
  const std::size_t length =
      std::min(static_cast<std::size_t>(location.length), line.size() - caret);
  return text + fmt::format("      | {}^{}\n", std::string(caret, ' '),
                            std::string(length > 0 ? length - 1 : 0, '~'));
}

int terminal_colour(Severity severity) {
  constexpr int kRed = 31;
  constexpr int kMagenta = 35;
  constexpr int kCyan = 36;
  if (severity == Severity::kError) return kRed;
  return severity == Severity::kWarning ? kMagenta : kCyan;
}

}  // namespace

const char* severity_name(Severity severity) {
  if (severity == Severity::kError) return "error";
  return severity == Severity::kWarning ? "warning" : "note";
}

Diagnostic diagnostic_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return {Severity::kError, "out of memory"};
  const auto* ours = dynamic_cast<const Error*>(&error);
  return {Severity::kError, error.what(), ours != nullptr ? ours->remedy() : ""};
}

bool has_errors(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::count(diagnostics, Severity::kError, &Diagnostic::severity) > 0;
}

std::string format_diagnostic(const Diagnostic& diagnostic, bool colour) {
  std::string label = severity_name(diagnostic.severity);
  if (colour)
    label = fmt::format("\x1B[1;{}m{}\x1B[0m", terminal_colour(diagnostic.severity), label);
  std::string text = fmt::format("{}: {}: {}", format_location(diagnostic.location), label,
                                 printable(diagnostic.message));
  if (!diagnostic.name.empty()) text += fmt::format(" [-W{}]", diagnostic.name);
  text += '\n';
  if (!diagnostic.source_line.empty()) text += format_excerpt(diagnostic);
  for (const UseSite& use : diagnostic.uses) {
    text += fmt::format("  {} {}:{}\n", printable(use.text), printable(use.location.file),
                        use.location.line);
  }
  for (const SourceLocation& include : diagnostic.include_chain) {
    text += fmt::format("  included from {}:{}\n", printable(include.file), include.line);
  }
  if (!diagnostic.remedy.empty()) text += fmt::format("  help: {}\n", printable(diagnostic.remedy));
  return text;
}

}  // namespace edipc
