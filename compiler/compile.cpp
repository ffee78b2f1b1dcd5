#include "compiler/compile.h"

#include <fmt/core.h>

#include "compiler/checks.h"
#include "compiler/conversions.h"
#include "compiler/evaluate.h"
#include "compiler/exports.h"
#include "compiler/reader.h"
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

void apply_defines(BuildState& build) {
  for (const std::string& define : build.options.defines) {
    const std::string line = decode_text(as_bytes(define_line(define))).text;
    build.file = &add_source(build, "<command line>", line, {});
    build.line = 1;
    try {
      const Statement s = parse_line(build.file->text, vocabulary_of(build));
      if (s.kind != Statement::Kind::kStringAssignment &&
          (s.kind != Statement::Kind::kAssignment || s.operation != "=")) {
        throw InputError("that is no name");
      }
      assign(build, s);
    } catch (const InputError& error) {
      throw UsageError(fmt::format("-D {}: {}", define, error.what()),
                       "write NAME=number, or '!NAME!=text'");
    }
  }
  for (auto& [key, constant] : build.scope.constants) constant.unused_define = true;
  build.file = nullptr;
  build.line = 0;
}

void read_project(BuildState& build) {
  apply_defines(build);
  if (!reporting_errors(build, [&] { read_source(build, build.options.source, {}); }))
    throw Abort();
  if (build.program.device == nullptr) {
    build.file = &build.files.back();
    build.line = 1;
    build.device({});
  }
}

FontCodes font_codes_of(BuildState& build) {
  convert_all(build, [](const Definition& definition) { return definition.win_font.has_value(); });
  FontCodes codes;
  for (const Definition& definition : build.definitions) {
    if (!definition.converted) continue;
    for (const auto& [code, character] : definition.converted->characters)
      codes[character].insert(code);
  }
  return codes;
}

void collect_objects(BuildState& build) {
  Program& program = build.program;
  for (Definition& definition : build.definitions) {
    if (definition.converted) definition.object.bytes = definition.converted->asset.record;
    if (definition.object.bytes.empty()) continue;
    build.result.plain_bytes += definition.object.bytes.size();
    program.objects.push_back(std::move(definition.object));
  }
  if (!build.options.optimize) return;
  program.share_identical = true;
  parallel_for(program.objects.size(), [&](std::size_t i) {
    Object& object = program.objects[i];
    if (is_asset(object.id.kind))
      object.bytes = optimize_asset(program.device->format_of(object.id.kind), object.bytes);
  });
}

void finish(BuildState& build) {
  convert_all(build, [](const Definition& /*definition*/) { return true; });
  // With parts missing, the checks would only repeat the errors.
  if (build.report.incomplete()) return;
  check_references(build);
  check_flow(build);
  make_exports(build);
  if (build.report.failed()) return;
  collect_objects(build);
  build.result.program = std::move(build.program);
}

void index_objects(BuildState& build) {
  for (const auto& [id, definition] : build.defined) {
    if (definition->place.file->built_in) continue;
    build.result.symbols.push_back(
        {describe(id), definition->object.label, id.kind, definition->place.location()});
  }
}

Compilation run_pass(const CompileOptions& options, AssetCache& cache,
                     std::optional<FontCodes> known_codes) {
  auto build = std::make_unique<BuildState>(options, cache);
  build->scope.font_codes = std::move(known_codes);
  std::optional<FontCodes> font_codes;
  try {
    read_project(*build);
    if (build->needs_font_codes) font_codes = font_codes_of(*build);
    if (options.index) index_objects(*build);
    if (!build->needs_font_codes) finish(*build);
  } catch (const Abort&) {
    build->needs_font_codes = false;
  }
  if (build->needs_font_codes) {
    build.reset();
    return run_pass(options, cache, std::move(font_codes));
  }
  if (!build->scope.font_codes && build->result.program)
    build->scope.font_codes = font_codes_of(*build);
  build->result.diagnostics = build->report.take();
  return std::move(build->result);
}

}  // namespace

Compilation compile(const CompileOptions& options) {
  if (!options.encoding.empty()) require_code_page(options.encoding);
  AssetCache own_cache;
  AssetCache& cache = options.cache != nullptr ? *options.cache : own_cache;
  Compilation result = run_pass(options, cache, std::nullopt);
  if (result.program) cache.sweep();
  return result;
}

}  // namespace edipc
