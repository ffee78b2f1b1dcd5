// Directives for files, conditions, texts and macros.
#include <fmt/core.h>

#include "compiler/arguments.h"
#include "compiler/default_includes.h"
#include "compiler/directives.h"
#include "compiler/evaluate.h"
#include "compiler/reader.h"
#include "support/text.h"

namespace edipc {
namespace {

void include(Arguments& a, ObjectKind /*kind*/) {
  const Expression& name = a.file();
  a.finish();
  const Place place = a.build.at(name.span);
  if (look_for_files(a.build, name).empty() && include_default(a.build, trim(name.text), place))
    return;
  for (const Path& path : find_files(a.build, name, SIZE_MAX)) read_source(a.build, path, place);
}

void set_path(Arguments& a, ObjectKind /*kind*/) {
  const Expression& name = a.file();
  a.build.file->search_path = trim(name.text);
  a.build.file->search_path_place = a.build.at(name.span);
}

void set_destination(Arguments& a, ObjectKind /*kind*/) {
  const Expression& name = a.file();
  const Path path = a.build.finder.output_path(trim(name.text), *a.build.file);
  a.build.result.destination = path;
  if (FileFinder::is_windows_absolute(trim(name.text))) {
    a.build.report.warn(Warning::kAbsolutePath, a.build.at(name.span),
                        fmt::format("this name is from another computer; using {}", path.string()));
  }
}

void begin_if(Arguments& a, ObjectKind /*kind*/) {
  const bool holds = a.number("the condition") != 0;
  a.finish();
  a.build.branches.push_back({a.place(), holds, holds});
}

Branch& open_branch(const Arguments& a) {
  std::vector<Branch>& branches = a.build.branches;
  if (!branches.empty() && branches.back().place.file == a.build.file) return branches.back();
  throw SourceError(a.statement.name_span,
                    fmt::format("this {} has no If in its file", a.statement.name));
}

void begin_else(Arguments& a, ObjectKind /*kind*/) {
  Branch& branch = open_branch(a);
  if (std::exchange(branch.in_else, true)) {
    throw SourceError(a.statement.name_span,
                      fmt::format("the If of line {} has an Else already", branch.place.line));
  }
  branch.taking = !branch.settled;
}

void end_if(Arguments& a, ObjectKind /*kind*/) {
  open_branch(a);
  a.build.branches.pop_back();
}

void assert_that(Arguments& a, ObjectKind /*kind*/) {
  const Expression& condition = a.next("the condition");
  const std::string message = a.remaining() > 0 ? a.text("the message") : "the condition is false";
  if (evaluate(a.build, condition) == 0)
    throw SourceError(condition.span, "assertion failed: " + message);
}

void set_code_table(Arguments& a, ObjectKind /*kind*/) {
  a.build.scope.code_table = a.number("the table", {0, 255});
}

void define_string(Arguments& a, ObjectKind kind) {
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  if (a.remaining() == 0) a.next("the text");
  Bytes text = flatten_to_bytes(a.build, a.rest());
  if (std::ranges::count(text, 0) > 0) {
    throw SourceError(a.statement.span, "a string cannot hold the byte 0, which ends it");
  }
  text.push_back(0);
  a.build.define(id, a.place()).object = {id, std::move(text), {}, label};
}

void add_bytes(Arguments& a, ObjectKind /*kind*/) {
  Definition& macro = current_macro(a.build, a.statement.name_span);
  append(macro.object.bytes, flatten_to_bytes(a.build, a.rest()));
  macro.commands.push_back({{}, a.place()});
}

// clang-format off
constexpr auto kDirectives = std::to_array<Directive>({
  {"Include", "<file>", "Read another source here", include},
  {"Path", "<folder>", "Look for the following files of this source there", set_path},
  {"Destination", "<file>", "Name the output, unless -o does", set_destination},
  {"If", "condition", "Read the following lines only if the condition is not 0", begin_if},
  {"Else", "", "Read the following lines only if the If's condition was 0", begin_else},
  {"EndIf", "", "End an If", end_if},
  {"Assert", "condition, \"message\"", "Fail the build with the message if the condition is 0", assert_that},
  {"CodeTable", "nr", "Choose or start a table of character codes; 0 for none", set_code_table},
  {"String", "nr[page], text", "Store a string", define_string, ObjectKind::kString},
  {"StringTable", "<file>", "Store the strings of a CSV file, a column for each page", define_string_table, ObjectKind::kString},
  {"Bytes", "values", "Add bytes to the macro as they are", add_bytes},
});
// clang-format on

}  // namespace

std::span<const Directive> source_directives() { return kDirectives; }

void define_macro(Arguments& a, ObjectKind kind) {
  BuildState& build = a.build;
  build.macro = &build.discarded;
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  if (const auto earlier = build.defined.find(id); earlier != build.defined.end()) {
    const SourceLocation first = earlier->second->place.location();
    build.report.warn(Warning::kRedefinedMacro, a.place(),
                      fmt::format("{} is defined twice; this replaces the one at {}:{}",
                                  describe(id), first.file, first.line));
  }
  build.macro = &build.define(id, a.place());
  build.macro->object.label = label;
}

}  // namespace edipc
