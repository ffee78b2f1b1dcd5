#include "compiler/reporter.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/limits.h"
#include "support/text.h"

namespace edipc {

void Reporter::error(const Place& place, const std::string& message, const std::string& remedy) {
  incomplete_ = true;
  add({Severity::kError, message, remedy}, place);
}

void Reporter::warn(Warning warning, const Place& place, const std::string& message,
                    const std::string& remedy) {
  const std::optional<Severity> severity = policy_.severity(warning);
  if (!severity || (severity == Severity::kWarning && warnings_ >= limits::kWarnings)) return;
  add({*severity, message, remedy, std::string(all_warnings()[static_cast<int>(warning)].name)},
      place);
}

void Reporter::warn_once(Warning warning, std::string topic, const Place& place,
                         const std::string& message, const std::string& remedy) {
  if (topics_.emplace(warning, std::move(topic)).second) warn(warning, place, message, remedy);
}

void Reporter::abort(const Place& place, const std::string& message, const std::string& remedy) {
  error(place, message, remedy);
  throw Abort();
}

std::vector<Diagnostic> Reporter::take() {
  std::vector<Diagnostic> all;
  for (auto& [position, diagnostic] : std::exchange(diagnostics_, {}))
    all.push_back(std::move(diagnostic));
  for (Diagnostic& diagnostic : std::exchange(unplaced_, {})) all.push_back(std::move(diagnostic));
  return all;
}

void Reporter::add(Diagnostic diagnostic, const Place& place) {
  if (!seen_.emplace(place.file, place.line, diagnostic.message).second) return;
  diagnostic.location = place.location();
  diagnostic.source_line = place.line_text().substr(0, std::max<std::size_t>(place.span.end, 2000));
  for (const SourceFile* file = place.file; file != nullptr && file->included_from.line > 0;
       file = file->included_from.file) {
    diagnostic.include_chain.push_back(file->included_from.location());
  }
  const bool is_error = diagnostic.severity == Severity::kError;
  Position position;
  for (const Place* at = &place; at->file != nullptr; at = &at->file->included_from)
    position.emplace_back(at->file->ordinal, at->line);
  std::ranges::reverse(position);
  position.empty() ? unplaced_.push_back(std::move(diagnostic))
                   : static_cast<void>(diagnostics_.emplace(position, std::move(diagnostic)));
  if (is_error && ++errors_ == limits::kErrors) {
    unplaced_.push_back(
        {Severity::kNote, fmt::format("stopped at the limit of {} errors", errors_)});
    throw Abort();
  }
  if (!is_error && ++warnings_ == limits::kWarnings) {
    unplaced_.push_back(
        {Severity::kNote, fmt::format("only the first {} warnings are shown", warnings_)});
  }
}

}  // namespace edipc
