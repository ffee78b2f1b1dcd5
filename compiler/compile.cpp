#include "compiler/compile.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/checks/checks.h"
#include "compiler/checks/gauge_touch.h"
#include "compiler/checks/keyless_macros.h"
#include "compiler/definitions/definitions.h"
#include "compiler/exports.h"
#include "compiler/mentions.h"
#include "compiler/reader.h"
#include "compiler/texts/added_strings.h"
#include "compiler/texts/font_meanings.h"
#include "compiler/texts/line_direction.h"
#include "compiler/texts/text_fonts.h"
#include "compiler/texts/wrapping.h"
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
                   "write NAME=number, or '!NAME!=text', in cmd.exe with double quotes");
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
    if (!definition.converted || !definition.win_font) continue;
    for (const auto& [code, character] : definition.converted->characters)
      codes[character].insert(code);
  }
  return codes;
}

std::set<int> touch_codes_of(const Definitions& definitions) {
  std::set<int> codes;
  for (const Definition& definition : definitions.in_source_order()) {
    for (const PlacedCommand& placed : definition.commands) {
      if (placed.command.spec != nullptr && is_key(placed.command.spec->op))
        codes.insert({placed.command.get(Role::kDownCode), placed.command.get(Role::kUpCode)});
    }
  }
  codes.erase(0);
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

/// Reports the characters that waited for a code from a TextFont which never shows them.
void require_all_codes(Build& build) {
  const auto require = [&](TypedView text, const Place& place) {
    try {
      build.values.require_codes(text, place.span);
    } catch (const SourceError& error) {
      build.report.error(place, error.what(), error.remedy());
    }
  };
  for (const Definition& definition : build.definitions.in_source_order()) {
    require(definition.typed, definition.place);
    for (const PlacedCommand& placed : definition.commands) require(placed.typed, placed.place);
  }
}

/// False if functions have measured a font wrongly, so that the source must be read again.
bool settle_texts(Build& build, Scope& learnt) {
  const auto codes = std::make_shared<const TextCodes>(
      settle_text_fonts(build.definitions, build.options.base.get(), build.report));
  learnt.text_codes = codes;
  build.values.set_text_codes(codes);
  require_all_codes(build);
  return std::ranges::all_of(codes->reach, [&](const auto& entry) {
    return build.definitions.by_id().at(entry.first)->assumed_reach.value_or(entry.second) ==
           entry.second;
  });
}

void finish(Build& build, Compilation& result) {
  build.definitions.convert_all([](const Definition& /*definition*/) { return true; });
  // With parts missing, the checks would only repeat the errors.
  if (build.report.incomplete()) return;
  check_references(build.definitions, build.options.firmware, build.report);
  check_flow(build.definitions, build.fields, build.report);
  std::set<int> touch_codes = touch_codes_of(build.definitions);
  check_keyless_macros(build.definitions, build.values.scope(), touch_codes, build.report);
  check_gauge_touch(build.definitions, build.report);
  check_characters(build.definitions, build.report);
  const TextCodes* codes = build.values.scope().text_codes.get();
  result.fields = resolve_fields(build.fields,
                                 {build.definitions, codes, build.options.firmware, build.report});
  Exports exports = make_exports(build.definitions, build.report);
  result.exports = std::move(exports.files);
  result.log = std::move(exports.log);
  if (build.report.failed()) return;
  result.fonts = std::make_shared<FontMeanings>(build.definitions, build.values.scope().text_codes);
  Program& program = result.program.emplace(build.definitions.take_program());
  program.share_identical = build.in_force.project.share_identical;
  if (const auto& text_codes = build.values.scope().text_codes)
    program.character_codes = text_codes->codes;
  program.touch_codes = std::move(touch_codes);
  program.ledger = build.numbering.ledger();
  for (const Object& object : program.objects) result.plain_bytes += object.bytes.size();
  if (build.options.optimize) optimize(program);
}

void index_objects(const Definitions& definitions, Index& index) {
  for (const auto& [id, definition] : definitions.by_id()) {
    if (definition->place.file->built_in || definition->place.file->embedded) continue;
    index.symbols.push_back(
        {describe(id), definition->object.label, id.kind, definition->place.location(), id});
  }
}

CommandLines map_commands(const Definitions& definitions) {
  constexpr std::size_t kLongestShown = 200;
  CommandLines lines;
  for (const auto& [id, definition] : definitions.by_id()) {
    for (const PlacedCommand& placed : definition->commands) {
      Diagnostic trail = placed.place.trail();
      const std::string text(trim(trail.source_line).substr(0, kLongestShown));
      lines[id][placed.offset] = {std::move(trail.location), text, std::move(trail.uses)};
    }
  }
  return lines;
}

void hand_over(Build& build, Compilation& result) {
  result.device = build.definitions.device();
  result.inputs = build.sources.inputs();
  result.destination = build.in_force.project.destination;
  result.transfer = build.in_force.transfer;
  result.listed_folders = build.sources.listed_folders();
  if (build.index.wanted) index_mentions(build);
  result.index = std::move(build.index);
  result.key_names = build.numbering.key_names();
  result.scope = build.values.take_scope();
  if (!result.scope.font_codes && result.program)
    result.scope.font_codes = font_codes_of(build.definitions);
  result.diagnostics = build.report.take();
}

/// What the passes so far have found out.
struct Learnt {
  NumberPlan numbers;
  int passes_for_numbers = 0;
  /// Only what concerns fonts.
  Scope fonts;
  int passes_for_fonts = 0;
  /// What the rows of string tables must not be numbered.
  std::set<int> unfit_rows;
};

/// False if a row has a number that the source went on to use, so that it must be read again.
bool rows_are_fit(Build& build, Learnt& learnt) {
  if (!learnt.unfit_rows.empty()) return true;
  learnt.unfit_rows = build.definitions.row_numbers().clashes(build.definitions);
  return learnt.unfit_rows.empty();
}

/// False if names were used with wrong numbers, so that the source must be read again.
bool read_with_numbers(Build& build, Learnt& learnt) {
  constexpr int kMostPasses = 8;
  build.numbering.follow(learnt.numbers);
  try {
    read_project(build);
  } catch (const Abort&) {
    // The errors so far may be due to a guess.
    const bool is_last = ++learnt.passes_for_numbers >= kMostPasses;
    if (is_last || !build.numbering.revise_unfinished(learnt.numbers)) throw;
    return false;
  }
  if (!build.numbering.revise(learnt.numbers)) return true;
  if (++learnt.passes_for_numbers < kMostPasses) return false;
  build.report.abort(build.numbering.unsettled_place(),
                     "the number that is free for this name depends on the number that it gets",
                     "make no condition, and no other object's number, depend on it");
}

/// Gives nothing if the source must be read again with what has been `found` out.
std::optional<Compilation> run_pass(const CompileOptions& options, AssetCache& cache,
                                    Learnt& found) {
  constexpr int kMostPasses = 4;
  Scope& learnt = found.fonts;
  const auto build = std::make_unique<Build>(options, cache);
  build->values.set_scope(learnt);
  build->definitions.row_numbers().avoid(found.unfit_rows);
  Compilation result;
  try {
    if (!read_with_numbers(*build, found)) return std::nullopt;
    const bool has_fit_rows = rows_are_fit(*build, found);
    if (!has_fit_rows && !build->values.needs_font_codes()) return std::nullopt;
    const bool is_last = ++found.passes_for_fonts >= kMostPasses;
    declare_field_texts(build->fields, build->definitions);
    const bool text_fonts = has_text_fonts(build->definitions);
    if (build->values.needs_font_codes()) {
      learnt.font_codes = font_codes_of(build->definitions);
      if (text_fonts && !learnt.text_codes) learnt.text_codes = std::make_shared<TextCodes>();
      return std::nullopt;
    }
    if (text_fonts) mark_right_to_left_lines(build->definitions);
    store_quoted_texts(build->definitions, build->report);
    wrap_texts(build->definitions, build->report);
    if ((text_fonts || learnt.text_codes) && !settle_texts(*build, learnt)) {
      if (!is_last) return std::nullopt;
      build->report.abort({&build->sources.newest(), 1},
                          "a TextFont's height depends on texts that depend on its height");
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
  Learnt learnt;
  std::optional<Compilation> result;
  while (!result) result = run_pass(options, cache, learnt);
  if (result->program) cache.sweep();
  return std::move(*result);
}

}  // namespace edipc
