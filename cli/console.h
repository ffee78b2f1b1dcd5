// Standard input, output and error. Several threads may print at once.
#pragma once

#include <string_view>
#include <vector>

#include "cli/subcommand.h"
#include "support/diagnostic.h"
#include "support/error.h"
#include "support/version.h"

namespace edipc::cli {

void print(std::string_view text);
void print_error(std::string_view text);
/// Throws InputError if standard output could not take all, as on a full disk.
void flush_output();

void report(const Diagnostic& diagnostic);
/// True if any is an error.
bool report(const std::vector<Diagnostic>& diagnostics);
void note(std::string message);
void warn(std::string message, std::string remedy = {});

/// Prints what a library has found even if it then throws.
struct ReportedAtEnd {
  ~ReportedAtEnd() { report(diagnostics); }

  std::vector<Diagnostic>& diagnostics_to_fill() { return diagnostics; }

  std::vector<Diagnostic> diagnostics;
};
ExitStatus status_of(const std::exception& error);

/// Whether standard error may get colours and progress bars.
bool errors_go_to_terminal();
/// The answer to a question; nothing if there is no terminal to ask on.
std::optional<std::string> ask(std::string_view question);
Bytes read_standard_input();

}  // namespace edipc::cli
