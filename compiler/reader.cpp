#include "compiler/reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/command_fitter.h"
#include "compiler/common_mistakes.h"
#include "compiler/directives/directives.h"
#include "compiler/sources/default_includes.h"
#include "compiler/sources/theme.h"
#include "compiler/values/evaluator.h"
#include "compiler/values/functions.h"
#include "frontend/parser.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

/// Automatic numbers must keep out of a series of macros.
void note_series(Build& build, const Statement& s, const Command& command) {
  const Op op = command.spec->op;
  const bool calls = op == Op::kCallOnce || op == Op::kCallCyclic || op == Op::kCallPingPong;
  if ((!calls && op != Op::kProcess) || s.arguments.size() != command.numbers.size()) return;
  const std::size_t first = calls ? 0 : 2;
  const ObjectKind kind = calls ? ObjectKind::kMacro : build.definitions.device()->process_kind;
  build.values.note_series(std::span(s.arguments).subspan(first).first<2>(), kind,
                           {command[first], command[first + 1]});
}

void add_command(Build& build, const Statement& s) {
  const Device& device = build.definitions.require_device(build.sources.at(s.name_span));
  const CommandContext context{device,
                               build.values,
                               build.sources,
                               build.in_force.pictures,
                               build.report,
                               build.index,
                               build.options.stores_macros(device)};
  PlacedCommand placed = compile_command(context, s);
  Definition& macro = build.definitions.current_macro(s.name_span);
  placed.offset = macro.object.bytes.size();
  placed.wraps = build.in_force.fonts.wraps && can_wrap(device, placed.command.spec->op);
  Command& command = placed.command;
  encode_command(device, command, macro.object.bytes);
  note_series(build, s, command);
  build.values.note_shown_text(placed.typed, placed.place);
  // In a text, a string's number must differ from the code that comes before it.
  build.numbering.take(ObjectKind::kString, command.get(Role::kStringCode));
  if (command.spec->op == Op::kImage) {
    build.values.count_values(command.tail.size());
    command.tail = {};
  }
  macro.commands.push_back(std::move(placed));
}

bool is_control(const Statement& s) {
  constexpr std::array kWords = {"If",       "ElseIf",      "Else", "EndIf",
                                 "Template", "EndTemplate", "For",  "EndFor"};
  return s.kind == Statement::Kind::kDirective &&
         std::ranges::any_of(kWords,
                             [&](const char* word) { return equals_ignoring_case(word, s.name); });
}

/// Other languages' spellings count too: skipped in silence, they would choose the wrong variant.
bool may_end_skipping(std::string_view keyword) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"elseif", "else", "endif", "elif", "elsif", "else_if"});
  return std::ranges::count(kWords, keyword) > 0;
}

/// The vendor reads `i%10` as two values. Where it could not read the source, we ask.
void refuse_doubtful_binary(const Build& build, Span span) {
  if (build.sources.at(span).expansion == nullptr && !build.numbering.was_on()) return;
  throw SourceError(span, "this may be a remainder, or a binary number that is the next value",
                    "put blanks around the %, or a comma before it");
}

void run_parsed(Build& build, const Statement& s) {
  if (s.doubtful_binary) refuse_doubtful_binary(build, *s.doubtful_binary);
  if (s.kind == Statement::Kind::kDirective && use_template(build, s)) return;
  if (build.carry_out && !is_control(s)) return build.carry_out(s);
  run_statement(build, s);
}

void parse_and_run(Build& build, std::string_view line, CachedLine* cache) {
  // What is a command depends on the display.
  if (cache == nullptr || build.definitions.device() == nullptr)
    return run_parsed(build, parse_line(line, vocabulary_of(build.definitions)));
  if (!cache->statement) {
    if (std::exchange(cache->was_parsed, true)) throw AlreadyReported();
    cache->statement = parse_line(line, vocabulary_of(build.definitions));
  }
  run_parsed(build, *cache->statement);
}

void refuse_cycle(const Path& path, const Place& from) {
  for (const SourceFile* file = from.file; file != nullptr; file = file->included_from.file) {
    if (os::is_same_file(file->path, path)) {
      throw SourceError(from.span, fmt::format("{} includes itself", path.string()));
    }
  }
}

}  // namespace

void run_line(Build& build, std::string_view line, CachedLine* cache) {
  const bool skipping = build.branches.skipping();
  const auto run = [&] { parse_and_run(build, line, cache); };
  if (!skipping && reporting_errors(build.sources, build.report, std::ref(run))) return;
  // A skipped line may be for another display, so only its first word counts.
  const std::string keyword = first_keyword(line);
  if (keyword == "if") return build.branches.begin_void_if(build.sources.at({0, line.size()}));
  if (skipping) {
    if (may_end_skipping(keyword)) reporting_errors(build.sources, build.report, run);
    return;
  }
  if (keyword == "template" || keyword == "for") return skip_faulty_block(build, line);
  if (build.definitions.device() == nullptr && find_device(keyword) != nullptr) {
    // Only the title is faulty, and with the display known the other lines can be checked.
    const Statement untitled = parse_line(keyword, vocabulary_of(build.definitions));
    reporting_errors(build.sources, build.report, [&] { run_statement(build, untitled); });
  }
}

void run_source(Build& build, SourceFile& file) {
  file.holds_statements = true;
  build.sources.for_each_line(file, [&](std::string_view line) { run_line(build, line, nullptr); });
  build.branches.end_block(file, nullptr, build.report);
}

void read_source(Build& build, const Path& path, const Place& from) {
  refuse_cycle(path, from);
  SourceFile& file = build.sources.load(path, from);
  if (build.index.wanted) build.index.text_files[path] = true;
  run_source(build, file);
}

bool include_default(Build& build, std::string_view name, const Place& from) {
  const std::string file = to_lower(name.substr(name.find_last_of("\\/") + 1));
  if (!file.starts_with("default_")) return false;
  const Device& device = build.definitions.require_device(from);
  if (std::ranges::count(device.default_includes, file) == 0) return false;
  SourceFile& source =
      build.sources.add(Path("<built-in>") / file, default_include_text(device, file), from);
  source.built_in = true;
  run_source(build, source);
  return true;
}

bool include_theme(Build& build, std::string_view name, const Place& from) {
  if (!equals_ignoring_case(name, kThemeName)) return false;
  const Device& device = build.definitions.require_device(from);
  if (device.colours != ColourModel::kHighColour) {
    build.report.abort(from, fmt::format("the theme is for the eDIPTFTs, not the {}", device.name),
                       fmt::format("edipc init --device {} writes a start for it", device.name));
  }
  SourceFile& source = build.sources.add(Path("<built-in>") / std::string(kThemeName),
                                         std::string(theme_text()), from);
  source.embedded = true;
  run_source(build, source);
  return true;
}

bool reporting_errors(const Sources& sources, Reporter& report, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const SourceError& error) {
    report_explained(report, sources.at(error.span()), error);
  } catch (const InputError& error) {
    const std::string_view line = sources.at({}).line_text();
    const std::size_t start = std::min(line.find_first_not_of(" \t"), line.size());
    report_explained(report, sources.at({start, start}), error);
  } catch (const AlreadyReported&) {
    // Nothing to add.
  }
  return false;
}

Vocabulary vocabulary_of(const Definitions& definitions) {
  return {[&definitions](std::string_view letters) {
            const Device* device = definitions.device();
            return device != nullptr && device->find_command(to_upper(letters)) != nullptr;
          },
          [](std::string_view name) { return find_function(name) != nullptr; },
          [](std::string_view name) {
            const Function* function = find_function(name);
            return function != nullptr && function->call != nullptr;
          }};
}

void run_statement(Build& build, const Statement& s) {
  using enum Statement::Kind;
  if (s.stray_bracket) {
    build.report.warn(Warning::kStrayBracket, build.sources.at(*s.stray_bracket),
                      "nothing opened this bracket");
  }
  if (s.kind == kCommand) add_command(build, s);
  if (s.kind == kDirective) run_directive(build, s);
  if (s.kind == kAssignment || s.kind == kStringAssignment) build.values.assign(s);
  if (s.kind == kStep) build.values.evaluate(s.arguments[0]);
  if (s.kind == kCharacterCodes) build.values.assign_character_codes(s);
}

}  // namespace edipc
