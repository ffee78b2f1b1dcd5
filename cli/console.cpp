#include "cli/console.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "support/limits.h"
#include "support/text.h"

namespace edipc::cli {

std::string_view version() { return EDIPC_VERSION; }

void print(std::string_view text) {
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
  return std::ranges::count(diagnostics, Severity::kError, &Diagnostic::severity) > 0;
}

void note(std::string message) { report(Diagnostic{Severity::kNote, std::move(message)}); }

void warn(std::string message, std::string remedy) {
  report(Diagnostic{Severity::kWarning, std::move(message), std::move(remedy)});
}

Diagnostic diagnostic_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return {Severity::kError, "out of memory"};
  const auto* ours = dynamic_cast<const Error*>(&error);
  return {Severity::kError, error.what(), ours != nullptr ? ours->remedy() : ""};
}

ExitStatus status_of(const std::exception& error) {
  if (dynamic_cast<const UsageError*>(&error) != nullptr) return ExitStatus::kBadUsage;
  return dynamic_cast<const LinkError*>(&error) != nullptr ? ExitStatus::kLinkFailed
                                                           : ExitStatus::kBadInput;
}

bool errors_go_to_terminal() {
  const char* terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::optional<std::string> ask(std::string_view question) {
  if (::isatty(STDIN_FILENO) == 0 || ::isatty(STDERR_FILENO) == 0) return std::nullopt;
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

bool stop_requested() {
  static std::atomic<bool> requested = false;
  [[maybe_unused]] static const bool watching = [] {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
      std::signal(signal, [](int /*signal*/) { requested = true; });
    return true;
  }();
  return requested;
}

}  // namespace edipc::cli
