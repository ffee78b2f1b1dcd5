#include "cli/console.h"

#include <cstdio>
#include <cstdlib>

#include "support/files.h"
#include "support/limits.h"
#include "support/os/process.h"
#include "support/text.h"

namespace edipc::cli {

void print(std::string_view text) {
  if (standard_output_is_taken()) return print_error(text);
  os::write_text(os::Stream::kOutput, text);
}

void print_error(std::string_view text) { os::write_text(os::Stream::kError, text); }

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
}

void report(const Diagnostic& diagnostic) {
  const bool colour = errors_go_to_terminal() && std::getenv("NO_COLOR") == nullptr;
  print_error(format_diagnostic(diagnostic, colour));
}

bool report(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) report(diagnostic);
  return has_errors(diagnostics);
}

void note(std::string message) { report(Diagnostic{Severity::kNote, std::move(message)}); }

void warn(std::string message, std::string remedy) {
  report(Diagnostic{Severity::kWarning, std::move(message), std::move(remedy)});
}

ExitStatus status_of(const std::exception& error) {
  if (dynamic_cast<const UsageError*>(&error) != nullptr) return ExitStatus::kBadUsage;
  if (dynamic_cast<const LinkError*>(&error) != nullptr) return ExitStatus::kLinkFailed;
  return ExitStatus::kBadInput;
}

bool errors_go_to_terminal() { return os::errors_take_escapes(); }

std::optional<std::string> ask(std::string_view question) {
  if (!os::is_terminal(os::Stream::kInput) || !os::is_terminal(os::Stream::kError))
    return std::nullopt;
  print_error(question);
  return std::string(trim(os::read_input()));
}

Bytes read_standard_input() {
  Bytes content;
  while (content.size() <= limits::kTextFileBytes) {
    const std::string piece = os::read_input();
    if (piece.empty()) break;
    append(content, piece);
  }
  return content;
}

}  // namespace edipc::cli
