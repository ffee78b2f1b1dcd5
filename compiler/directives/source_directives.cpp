// Directives for files, conditions, texts and macros.
#include <fmt/core.h>

#include <algorithm>

#include "compiler/directives/definers.h"
#include "compiler/reader.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc {
namespace {

void include(Arguments& a, Build& build) {
  const Expression& name = a.file();
  a.finish();
  const Place place = a.at(name.span);
  if (build.sources.look_for(name).empty()) {
    if (include_default(build, trim(name.text), place)) return;
    if (include_theme(build, trim(name.text), place)) return;
  }
  for (const Path& path : build.sources.find(name, SIZE_MAX)) read_source(build, path, place);
}

void set_path(Arguments& a, Sources& sources) { sources.set_search_path(a.file()); }

void set_destination(Arguments& a, Sources& sources, ProjectOptions& project) {
  const Expression& name = a.file();
  const Path path = sources.output_path(trim(name.text));
  project.destination = path;
  if (FileFinder::is_windows_absolute(trim(name.text)) && path != Path(trim(name.text))) {
    a.report().warn(Warning::kAbsolutePath, a.at(name.span),
                    fmt::format("this name is from another computer; using {}", path.string()));
  }
}

void begin_if(Arguments& a, Branches& branches) {
  const bool holds = a.number("the condition") != 0;
  a.finish();
  branches.begin_if(a.place(), holds);
}

void begin_else_if(Arguments& a, Branches& branches) {
  const Expression& condition = a.next("the condition");
  a.finish();
  branches.begin_else_if(a.at(a.statement.name_span), [&] { return a.value_of(condition) != 0; });
}

void begin_else(Arguments& a, Branches& branches) {
  branches.begin_else(a.at(a.statement.name_span));
}

void end_if(Arguments& a, Branches& branches) { branches.end_if(a.at(a.statement.name_span)); }

void assert_that(Arguments& a) {
  const Expression& condition = a.next("the condition");
  std::string message = "the condition is false";
  if (a.remaining() > 0) message = to_utf8(a.characters());
  if (a.value_of(condition) == 0) throw SourceError(condition.span, "assertion failed: " + message);
}

void set_code_table(Arguments& a, Evaluator& values) {
  values.choose_code_table(a.number("the table", {0, 255}));
}

void define_string(Arguments& a, ObjectKind kind, Definitions& definitions, Evaluator& values) {
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  if (a.remaining() == 0) a.next("the text");
  TypedText text = values.flatten_to_text(a.rest(), a.device().markup);
  if (std::ranges::count(text, 0, &TypedCode::code) > 0) {
    throw SourceError(a.statement.span, "a string cannot hold the byte 0, which ends it");
  }
  Definition& string = definitions.define(id, a.place());
  string.object.label = label;
  string.set_string(std::move(text));
}

void add_bytes(Arguments& a, Definitions& definitions) {
  Definition& macro = definitions.current_macro(a.statement.name_span);
  macro.commands.push_back({{}, a.place(), macro.object.bytes.size()});
  append(macro.object.bytes, a.bytes());
}

// clang-format off
constexpr auto kSourceDirectives = std::to_array<Directive>({
  {"Include", "<file>", "Read another source here", with_parts<include>},
  {"Path", "<folder>", "Look for the following files of this source there", with_parts<set_path>},
  {"Destination", "<file>", "Name the output, unless -o does", with_parts<set_destination>},
  {"If", "condition", "Read the following lines only if the condition is not 0", with_parts<begin_if>},
  {"ElseIf", "condition", "Read the following lines only if this is the If's first condition that is not 0", with_parts<begin_else_if>},
  {"Else", "", "Read the following lines only if all of the If's conditions were 0", with_parts<begin_else>},
  {"EndIf", "", "End an If", with_parts<end_if>},
  {"Assert", "condition, \"message\"", "Fail the build with the message if the condition is 0", with_parts<assert_that>},
  {"CodeTable", "nr", "Choose or start a table of character codes; 0 for none", with_parts<set_code_table>},
  {"String", "nr[page], text", "Store a string", with_parts<define_string>, ObjectKind::kString},
  {"StringTable", "<file>", "Store the strings of a CSV file, a column for each page", with_parts<define_string_table>, ObjectKind::kString},
  {"Bytes", "values", "Add bytes to the macro as they are", with_parts<add_bytes>},
});
// clang-format on

}  // namespace

std::span<const Directive> source_directives() { return kSourceDirectives; }

void define_macro(Arguments& a, ObjectKind kind, Definitions& definitions) {
  definitions.begin_unstored_macro();
  std::string label;
  const ObjectId id = a.object_id(kind, label);
  if (const auto earlier = definitions.by_id().find(id); earlier != definitions.by_id().end()) {
    const SourceLocation first = earlier->second->place.location();
    a.report().warn(Warning::kRedefinedMacro, a.place(),
                    fmt::format("{} is defined twice; this replaces the one at {}:{}", describe(id),
                                first.file, first.line));
  }
  Definition& macro = definitions.define(id, a.place());
  macro.object.label = label;
  definitions.begin_macro(macro);
}

}  // namespace edipc
