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
  Position position;
  for (const Place* at = &place; at->file != nullptr; at = &at->outer())
    position.emplace_back(at->file->ordinal, at->line);
  std::ranges::reverse(position);
  // The passes of a loop have the same position, so what they all say is said once.
  if (!seen_.emplace(position, diagnostic.message).second) return;

  Diagnostic trail = place.trail();
  diagnostic.location = std::move(trail.location);
  diagnostic.source_line = std::move(trail.source_line);
  diagnostic.include_chain = std::move(trail.include_chain);
  diagnostic.uses = std::move(trail.uses);
  const bool is_error = diagnostic.severity == Severity::kError;
  if (position.empty()) {
    unplaced_.push_back(std::move(diagnostic));
  } else {
    diagnostics_.emplace(position, std::move(diagnostic));
  }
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
