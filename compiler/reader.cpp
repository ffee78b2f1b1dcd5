#include "compiler/reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/commands.h"
#include "compiler/common_mistakes.h"
#include "compiler/directives/directives.h"
#include "compiler/sources/default_includes.h"
#include "compiler/values/evaluator.h"
#include "compiler/values/functions.h"
#include "frontend/parser.h"
#include "support/os/disk.h"
#include "support/text.h"

namespace edipc {
namespace {

void add_command(Build& build, const Statement& s) {
  const Device& device = build.definitions.require_device(build.sources.at(s.name_span));
  PlacedCommand placed = compile_command(
      {device, build.values, build.sources, build.in_force.pictures, build.report, build.index}, s,
      build.options.stores_macros(device));
  Definition& macro = build.definitions.current_macro(s.name_span);
  placed.offset = macro.object.bytes.size();
  Command& command = placed.command;
  encode_command(device, command, macro.object.bytes);
  if (command.spec->op == Op::kImage) {
    build.values.count_values(command.tail.size());
    command.tail = {};
  }
  macro.commands.push_back(std::move(placed));
}

/// The word that a line starts with, in lower case, unless it is assigned to.
std::string first_keyword(std::string_view line) {
  line = trim(line.substr(0, line.find(';')));
  const std::size_t length = leading_name(line).size();
  const std::string_view rest = trim(line.substr(length));
  const std::size_t sign = rest.find_first_not_of("+-*/<>&|^");
  const bool assigned = !rest.empty() && (sign == std::string_view::npos || rest[sign] == '=');
  return assigned ? "" : to_lower(line.substr(0, length));
}

void run_line(Build& build, std::string_view line, const Vocabulary& vocabulary) {
  const bool skipping = build.branches.skipping();
  const auto run = [&] { run_statement(build, parse_line(line, vocabulary)); };
  if (!skipping && reporting_errors(build.sources, build.report, run)) return;
  // A skipped line may be for another display, so only its first word counts.
  const std::string keyword = first_keyword(line);
  if (!skipping && build.definitions.device() == nullptr && find_device(keyword) != nullptr) {
    // Only the title is faulty, and with the display known the other lines can be checked.
    reporting_errors(build.sources, build.report,
                     [&] { run_statement(build, parse_line(keyword, vocabulary)); });
  } else if (keyword == "if") {
    build.branches.begin_void_if(build.sources.at({0, line.size()}));
  } else if (skipping && (keyword == "else" || keyword == "endif")) {
    reporting_errors(build.sources, build.report, run);
  }
}

void refuse_cycle(const Path& path, const Place& from) {
  for (const SourceFile* file = from.file; file != nullptr; file = file->included_from.file) {
    if (os::is_same_file(file->path, path)) {
      throw SourceError(from.span, fmt::format("{} includes itself", path.string()));
    }
  }
}

}  // namespace

void run_source(Build& build, SourceFile& file) {
  const Vocabulary vocabulary = vocabulary_of(build.definitions);
  build.sources.for_each_line(file,
                              [&](std::string_view line) { run_line(build, line, vocabulary); });
  build.branches.end_file(file, build.report);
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
  // Without a place it was not the user who asked for it.
  if (file != kDefaultConstants && from.file != nullptr) {
    build.report.warn_once(Warning::kStandIns, "", from,
                           "the vendor's default includes were not found, so edipc's stand-in "
                           "fonts and artwork are used",
                           "to use the originals, name the folder that holds them with -I");
  }
  SourceFile& source =
      build.sources.add(Path("<built-in>") / file, default_include_text(device, file), from);
  source.built_in = true;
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
          [](std::string_view name) { return find_function(name) != nullptr; }};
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
