#include "cli/console.h"

#include <array>
#include <cstdio>
#include <cstdlib>

#include "support/files.h"
#include "support/limits.h"
#include "support/os/process.h"
#include "support/text.h"

namespace edipc::cli {

void print(std::string_view text) {
  if (standard_output_is_taken()) return print_error(text);
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

void print_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
}

void report(const Diagnostic& diagnostic) {
  print_error(
      format_diagnostic(diagnostic, errors_go_to_terminal() && std::getenv("NO_COLOR") == nullptr));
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
  return dynamic_cast<const LinkError*>(&error) != nullptr ? ExitStatus::kLinkFailed
                                                           : ExitStatus::kBadInput;
}

bool errors_go_to_terminal() {
  const char* terminal = std::getenv("TERM");
  return os::is_terminal(os::Stream::kError) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::optional<std::string> ask(std::string_view question) {
  if (!os::is_terminal(os::Stream::kInput) || !os::is_terminal(os::Stream::kError))
    return std::nullopt;
  print_error(question);
  std::array<char, 256> line{};
  return std::string(std::fgets(line.data(), line.size(), stdin) != nullptr ? trim(line.data())
                                                                            : "");
}

Bytes read_standard_input() {
  Bytes content;
  std::array<std::uint8_t, 4096> piece{};
  for (std::size_t count = 1; count > 0 && content.size() <= limits::kTextFileBytes;) {
    count = std::fread(piece.data(), 1, piece.size(), stdin);
    append(content, ByteView(piece).first(count));
  }
  return content;
}

}  // namespace edipc::cli
