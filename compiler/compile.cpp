#include "compiler/compile.h"

#include <fmt/core.h>

#include "compiler/checks/checks.h"
#include "compiler/definitions/definitions.h"
#include "compiler/exports.h"
#include "compiler/reader.h"
#include "compiler/values/evaluator.h"
#include "support/encoding.h"
#include "support/parallel.h"
#include "support/text.h"

namespace edipc {
namespace {

/// A -D as the source line that means the same.
std::string define_line(std::string_view define) {
  const std::size_t equals = define.find('=');
  const std::string_view name = trim(define.substr(0, equals));
  const std::string_view value = equals == std::string_view::npos ? "1" : define.substr(equals + 1);
  const bool quoted = value.starts_with('"');
  if (!name.starts_with('!')) return fmt::format("{0}{1}{0} = {2}", quoted ? "!" : "", name, value);
  std::string line = fmt::format("{} = ", name);
  if (quoted) return line += value;
  line += '"';
  for (const char c : value) line += c == '"' ? "\",34,\"" : std::string(1, c);
  return line + '"';
}

void apply_define(Build& build, const std::string& define) try {
  const auto assign = [&](std::string_view line) {
    const Statement s = parse_line(line, vocabulary_of(build.definitions));
    if (s.kind != Statement::Kind::kStringAssignment &&
        (s.kind != Statement::Kind::kAssignment || s.operation != "=")) {
      throw InputError("that is no name");
    }
    build.values.assign(s);
  };
  SourceFile& file =
      build.sources.add("<command line>", decode_text(as_bytes(define_line(define))).text, {});
  // A line break in a text does not end it here.
  file.lines = {file.text};
  build.sources.for_each_line(file, assign);
} catch (const InputError& error) {
  throw UsageError(fmt::format("-D {}: {}", define, error.what()),
                   "write NAME=number, or '!NAME!=text'");
}

/// Gives the display.
const Device& read_project(Build& build) {
  for (const std::string& define : build.options.defines) apply_define(build, define);
  build.values.mark_as_defines();
  if (!reporting_errors(build.sources, build.report,
                        [&] { read_source(build, build.options.source, {}); }))
    throw Abort();
  return build.definitions.require_device({&build.sources.newest(), 1});
}

FontCodes font_codes_of(Definitions& definitions) {
  definitions.convert_all(
      [](const Definition& definition) { return definition.win_font.has_value(); });
  FontCodes codes;
  for (const Definition& definition : definitions.in_source_order()) {
    if (!definition.converted) continue;
    for (const auto& [code, character] : definition.converted->characters)
      codes[character].insert(code);
  }
  return codes;
}

void optimize(Program& program) {
  program.share_identical = true;
  parallel_for(program.objects.size(), [&](std::size_t i) {
    Object& object = program.objects[i];
    if (is_asset(object.id.kind))
      object.bytes = optimize_asset(program.device->format_of(object.id.kind), object.bytes);
  });
}

void finish(Build& build, Compilation& result) {
  build.definitions.convert_all([](const Definition& /*definition*/) { return true; });
  // With parts missing, the checks would only repeat the errors.
  if (build.report.incomplete()) return;
  check_references(build.definitions, build.options.firmware, build.report, build.index);
  check_flow(build.definitions, build.report);
  Exports exports = make_exports(build.definitions, build.report);
  result.exports = std::move(exports.files);
  result.log = std::move(exports.log);
  if (build.report.failed()) return;
  Program& program = result.program.emplace(build.definitions.take_program());
  program.share_identical = build.in_force.project.share_identical;
  for (const Object& object : program.objects) result.plain_bytes += object.bytes.size();
  if (build.options.optimize) optimize(program);
}

void index_objects(const Definitions& definitions, Index& index) {
  for (const auto& [id, definition] : definitions.by_id()) {
    if (definition->place.file->built_in) continue;
    index.symbols.push_back(
        {describe(id), definition->object.label, id.kind, definition->place.location()});
  }
}

CommandLines map_commands(const Definitions& definitions) {
  constexpr std::size_t kLongestShown = 200;
  CommandLines lines;
  for (const auto& [id, definition] : definitions.by_id()) {
    for (const PlacedCommand& placed : definition->commands) {
      lines[id][placed.offset] = {
          placed.place.location(),
          std::string(trim(placed.place.line_text()).substr(0, kLongestShown))};
    }
  }
  return lines;
}

void hand_over(Build& build, Compilation& result) {
  result.device = build.definitions.device();
  result.inputs = build.sources.inputs();
  result.destination = build.in_force.project.destination;
  result.transfer = build.in_force.transfer;
  result.symbols = std::move(build.index.symbols);
  result.references = std::move(build.index.references);
  result.scope = build.values.take_scope();
  if (!result.scope.font_codes && result.program)
    result.scope.font_codes = font_codes_of(build.definitions);
  result.diagnostics = build.report.take();
}

/// Gives nothing, and fills in `font_codes`, if the source must be read again with them.
std::optional<Compilation> run_pass(const CompileOptions& options, AssetCache& cache,
                                    std::optional<FontCodes>& font_codes) {
  const auto build = std::make_unique<Build>(options, cache);
  build->values.set_scope({.font_codes = font_codes});
  Compilation result;
  try {
    read_project(*build);
    if (build->values.needs_font_codes()) {
      font_codes = font_codes_of(build->definitions);
      return std::nullopt;
    }
    if (options.index) index_objects(build->definitions, build->index);
    if (options.map_commands) result.command_lines = map_commands(build->definitions);
    finish(*build, result);
  } catch (const Abort&) {
    // The diagnostics say why.
  }
  hand_over(*build, result);
  return result;
}

}  // namespace

Compilation compile(const CompileOptions& options) {
  if (!options.encoding.empty()) require_code_page(options.encoding);
  AssetCache own_cache;
  AssetCache& cache = options.cache != nullptr ? *options.cache : own_cache;
  std::optional<FontCodes> font_codes;
  std::optional<Compilation> result;
  while (!result) result = run_pass(options, cache, font_codes);
  if (result->program) cache.sweep();
  return std::move(*result);
}

}  // namespace edipc
