// Goes through source files line by line, and carries out each statement.
#pragma once

#include "compiler/build.h"
#include "frontend/parser.h"

namespace edipc {

/// Carries out the line at hand, which is one of `cache`'s if that is given.
void run_line(Build& build, std::string_view line, CachedLine* cache);
/// Reports each faulty line and goes on with the next.
void run_source(Build& build, SourceFile& file);
void read_source(Build& build, const Path& path, const Place& from);
/// Reads our replacement for one of the vendor's includes, in whatever folder; false if the device
/// has none such.
bool include_default(Build& build, std::string_view name, const Place& from);
/// Reads the theme that comes with edipc; false if `name` is another.
bool include_theme(Build& build, std::string_view name, const Place& from);

/// Runs `work` for the line at hand, and reports the error that it throws, if any.
bool reporting_errors(const Sources& sources, Reporter& report, const std::function<void()>& work);
Vocabulary vocabulary_of(const Definitions& definitions);
void run_statement(Build& build, const Statement& s);

}  // namespace edipc
