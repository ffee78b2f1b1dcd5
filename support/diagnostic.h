// Errors, warnings and notes, with their places.
#pragma once

#include <exception>
#include <string>
#include <vector>

namespace edipc {

enum class Severity { kNote, kWarning, kError };

/// Lines and columns count from 1, columns in characters; 0 means unknown.
struct SourceLocation {
  std::string file{};
  int line = 0;
  int column = 0;
  int length = 0;
  bool operator==(const SourceLocation&) const = default;
};

/// A line that led into a template or a loop.
struct UseSite {
  SourceLocation location{};
  /// What is said before the location: "in Key, used at".
  std::string text{};
};

struct Diagnostic {
  Severity severity = Severity::kError;
  std::string message{};
  std::string remedy{};
  /// The name by which a warning is switched; empty for errors and notes.
  std::string name{};
  SourceLocation location{};
  std::string source_line{};
  /// The Include lines that led here, innermost first.
  std::vector<SourceLocation> include_chain{};
  /// Innermost first.
  std::vector<UseSite> uses{};
};

const char* severity_name(Severity severity);
Diagnostic diagnostic_of(const std::exception& error);
bool has_errors(const std::vector<Diagnostic>& diagnostics);

/// `file:line:column: error: cause`, the line, a caret, the uses, the include chain and the remedy.
std::string format_diagnostic(const Diagnostic& diagnostic, bool colour = false);

}  // namespace edipc
