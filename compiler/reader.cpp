#include "compiler/reader.h"

#include <fmt/core.h>

#include "compiler/characters.h"
#include "compiler/commands.h"
#include "compiler/directives.h"
#include "compiler/evaluate.h"
#include "compiler/functions.h"
#include "frontend/parser.h"
#include "support/encoding.h"
#include "support/limits.h"
#include "support/text.h"

namespace edipc {
namespace {

void add_command(BuildState& build, const Statement& s) {
  const Device& device = build.device(s.name_span);
  Command command = compile_command(build, s, build.options.stores_macros(device));
  Definition& macro = current_macro(build, s.name_span);
  encode_command(device, command, macro.object.bytes);
  if (command.spec->op == Op::kImage) {
    build.values_made += command.tail.size();
    command.tail = {};
  }
  macro.commands.push_back({std::move(command), build.at(s.span)});
}

/// The word that a line starts with, in lower case, unless it is assigned to.
std::string first_keyword(std::string_view line) {
  line = trim(line.substr(0, line.find(';')));
  const std::size_t length = std::ranges::find_if_not(line, is_name_part) - line.begin();
  const std::string_view rest = trim(line.substr(length));
  const std::size_t sign = rest.find_first_not_of("+-*/<>&|^");
  const bool assigned = !rest.empty() && (sign == std::string_view::npos || rest[sign] == '=');
  return assigned ? "" : to_lower(line.substr(0, length));
}

void run_line(BuildState& build, std::string_view line, const Vocabulary& vocabulary) {
  const std::size_t open = build.branches.size();
  const bool skipping = open > 0 && !build.branches.back().taking;
  const auto run = [&] { run_statement(build, parse_line(line, vocabulary)); };
  if (!skipping && reporting_errors(build, run)) return;
  // A skipped line may be for another display, so only its first word counts. An If that is
  // skipped or faulty still needs its EndIf, and neither of its parts is taken.
  const std::string keyword = first_keyword(line);
  if (!skipping && build.program.device == nullptr && find_device(keyword) != nullptr) {
    // Only the title is faulty, and with the display known the other lines can be checked.
    reporting_errors(build, [&] { run_statement(build, parse_line(keyword, vocabulary)); });
  } else if (keyword == "if") {
    build.branches.push_back({.place = build.at({0, line.size()}), .settled = true});
  } else if (skipping && (keyword == "else" || keyword == "endif")) {
    reporting_errors(build, run);
  }
}

void refuse_cycle(const Path& path, const Place& from) {
  std::error_code error;
  for (const SourceFile* file = from.file; file != nullptr; file = file->included_from.file) {
    if (std::filesystem::equivalent(file->path, path, error)) {
      throw SourceError(from.span, fmt::format("{} includes itself", path.string()));
    }
  }
}

}  // namespace

SourceFile& add_source(BuildState& build, Path name, std::string text, const Place& from) {
  std::size_t depth = 0;
  for (const SourceFile* file = from.file; file != nullptr; file = file->included_from.file)
    ++depth;
  SourceFile& file = build.files.emplace_back(std::move(name), std::move(text), from);
  const auto require = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count <= limit) return;
    build.report.abort(from,
                       fmt::format("this is past the limit of {} {}", with_thousands(limit), what));
  };
  require(depth, limits::kIncludeDepth, "nested includes");
  require(build.files.size(), limits::kIncludeCount, "includes");
  require(build.source_lines += file.lines.size(), limits::kSourceLines, "source lines");
  require(build.source_bytes += file.text.size(), limits::kSourceBytes, "bytes of source");
  return file;
}

SourceFile& load_text(BuildState& build, const Path& path, const Place& from) {
  build.add_input(path);
  const auto& overlay = build.options.overlay;
  const auto unsaved = overlay.empty()
                           ? overlay.end()
                           : overlay.find(std::filesystem::absolute(path).lexically_normal());
  const Bytes content = unsaved != overlay.end() ? to_bytes(unsaved->second) : read_file(path);
  DecodedText decoded =
      naming_file(path.string(), [&] { return decode_text(content, build.options.encoding); });
  if (as_text(content).starts_with("#MS0;") ||
      decoded.text.substr(0, 16).find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a source or other text file", path.string()));
  }
  SourceFile& file = add_source(build, path, std::move(decoded.text), from);
  for (const int line : decoded.doubtful_lines) {
    if (line > std::ssize(file.lines) || trim(file.lines[line - 1]).starts_with(';')) continue;
    build.report.warn(
        Warning::kMixedEncoding, {&file, line},
        "this line looks like UTF-8, but others are not, so the file is read as Windows-1252",
        "save the whole file in one encoding");
  }
  return file;
}

void run_source(BuildState& build, SourceFile& file) {
  SourceFile* const outer_file = std::exchange(build.file, &file);
  const int outer_line = build.line;
  const Vocabulary vocabulary = vocabulary_of(build);
  for (build.line = 1; build.line <= std::ssize(file.lines); ++build.line) {
    run_line(build, file.lines[build.line - 1], vocabulary);
  }
  for (; !build.branches.empty() && build.branches.back().place.file == &file;
       build.branches.pop_back()) {
    build.report.error(build.branches.back().place, "this If has no EndIf in its file");
  }
  build.file = outer_file;
  build.line = outer_line;
}

void read_source(BuildState& build, const Path& path, const Place& from) {
  refuse_cycle(path, from);
  run_source(build, load_text(build, path, from));
}

bool reporting_errors(BuildState& build, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const SourceError& error) {
    build.report.error(build.at(error.span()), error.what(), error.remedy());
  } catch (const InputError& error) {
    const std::string_view line = build.at({}).line_text();
    const std::size_t start = std::min(line.find_first_not_of(" \t"), line.size());
    build.report.error(build.at({start, start}), error.what(), error.remedy());
  } catch (const AlreadyReported&) {
    // Nothing to add.
  }
  return false;
}

Vocabulary vocabulary_of(const BuildState& build) {
  return {[&build](std::string_view letters) {
            const Device* device = build.program.device;
            return device != nullptr && device->find_command(to_upper(letters)) != nullptr;
          },
          [](std::string_view name) { return find_function(name) != nullptr; }};
}

void run_statement(BuildState& build, const Statement& s) {
  using enum Statement::Kind;
  if (s.stray_bracket) {
    build.report.warn(Warning::kStrayBracket, build.at(*s.stray_bracket),
                      "nothing opened this bracket");
  }
  if (s.kind == kCommand) add_command(build, s);
  if (s.kind == kDirective) run_directive(build, s);
  if (s.kind == kAssignment || s.kind == kStringAssignment) assign(build, s);
  if (s.kind == kStep) evaluate(build, s.arguments[0]);
  if (s.kind == kCharacterCodes) assign_character_codes(build, s);
}

Definition& current_macro(BuildState& build, Span span) {
  if (build.macro != nullptr) return *build.macro;
  throw SourceError(span, "this command belongs to no macro",
                    "put a header such as 'Macro: 1' before it");
}

}  // namespace edipc
