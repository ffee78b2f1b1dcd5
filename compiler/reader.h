#pragma once

#include "compiler/build_state.h"
#include "frontend/parser.h"

// Goes through source files line by line, and carries out each statement.
namespace edipc {

/// Adds text to the build's sources. Stops the build at the limits on includes.
SourceFile& add_source(BuildState& build, Path name, std::string text, const Place& from);
/// The same for a file in any encoding. Throws InputError.
SourceFile& load_text(BuildState& build, const Path& path, const Place& from);

/// Reports each faulty line and goes on with the next.
void run_source(BuildState& build, SourceFile& file);
void read_source(BuildState& build, const Path& path, const Place& from);

/// Runs `work` for the line at hand, and reports the error that it throws, if any.
bool reporting_errors(BuildState& build, const std::function<void()>& work);

Vocabulary vocabulary_of(const BuildState& build);
void run_statement(BuildState& build, const Statement& statement);

/// Throws SourceError before the first macro header.
Definition& current_macro(BuildState& build, Span span);

}  // namespace edipc
