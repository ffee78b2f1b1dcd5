#include "editors/lsp/assist.h"

#include <set>

#include "compiler/directives/directives.h"
#include "compiler/sources/file_finder.h"
#include "compiler/values/evaluator.h"
#include "compiler/values/functions.h"
#include "frontend/parser.h"
#include "project/reports/reference_pages.h"
#include "support/os/disk.h"
#include "support/text.h"

// The line is still being typed, so this scans it loosely instead of parsing it.
namespace edipc::lsp {
namespace {

std::string_view word_ending_at(std::string_view line, std::size_t end) {
  std::size_t begin = end;
  while (begin > 0 && is_name_part(line[begin - 1])) --begin;
  return line.substr(begin, end - begin);
}

Signature listed(std::string label, std::string_view summary, std::string_view parameters) {
  Signature signature{std::move(label), std::string(summary)};
  for (const std::string_view part : split(parameters, ',')) {
    if (!part.empty()) signature.parameters.emplace_back(trim(part), "");
  }
  return signature;
}

Signature of_function(const Function& function) {
  return listed(usage_of(function), function.summary, function.parameters);
}

/// The line's command or directive, and where its name ends.
std::optional<Signature> of_statement(const Compilation& compilation, std::string_view line,
                                      std::size_t& end) {
  end = std::min(line.find_first_not_of(" \t"), line.size());
  if (!line.substr(end).starts_with('#')) {
    while (end < line.size() && is_name_part(line[end])) ++end;
    const Directive* directive = find_directive(word_ending_at(line, end));
    if (directive == nullptr || trim(line.substr(end)).starts_with('=')) return std::nullopt;
    return listed(usage_of(*directive), directive->summary, directive->arguments);
  }
  end = std::min(line.find_first_not_of(" \t", end + 1), line.size());
  for (const std::size_t length : {2, 1}) {
    const Device* device = compilation.device;
    const CommandSpec* spec =
        device != nullptr ? device->find_command(to_upper(line.substr(end, length))) : nullptr;
    if (spec == nullptr) continue;
    end += spec->letters.size();
    Signature signature{signature_of(*spec), std::string(spec->summary)};
    for (const Parameter& parameter : spec->parameters) {
      const std::string range = describe_parameter(*device, parameter);
      signature.parameters.emplace_back(parameter.name, range != parameter.name ? range : "");
    }
    return signature;
  }
  return std::nullopt;
}

struct Nesting {
  /// For the statement and each open bracket: the word before it, and the commas so far.
  std::vector<std::pair<std::string_view, std::size_t>> levels{{}};
  bool in_text = false;
  bool in_comment = false;
};

Nesting scan(std::string_view before) {
  Nesting nesting;
  char quote = 0;
  for (std::size_t i = 0; i < before.size() && !nesting.in_comment; ++i) {
    const char c = before[i];
    if (quote != 0 || c == '"' || c == '\'') {
      quote = quote == 0 ? c : quote == c ? '\0' : quote;
      continue;
    }
    nesting.in_comment = c == ';';
    if (c == '(') nesting.levels.emplace_back(word_ending_at(before, i), 0);
    if (c == ')' && nesting.levels.size() > 1) nesting.levels.pop_back();
    if (c == ',') ++nesting.levels.back().second;
  }
  nesting.in_text = quote != 0;
  return nesting;
}

}  // namespace

std::vector<Suggestion> complete(const Compilation& compilation, std::string_view before) {
  using enum Suggestion::Kind;
  std::vector<Suggestion> list;
  if (const Nesting nesting = scan(before); nesting.in_text || nesting.in_comment) return list;
  const std::string_view start =
      trim(before.substr(0, before.size() - word_ending_at(before, before.size()).size()));
  const Device* device = compilation.device;
  if (start == "#" && device != nullptr) {
    for (const auto& [letters, spec] : device->commands) {
      list.push_back(
          {std::string(letters), kFunction, signature_of(*spec), std::string(spec->summary)});
    }
    return list;
  }
  for (const Device& model : all_devices()) {
    if (start.empty() && device == nullptr)
      list.push_back({std::string(model.name), kKeyword, hardware_summary(model), ""});
  }
  for (const Directive& directive : all_directives()) {
    const bool lacked =
        device != nullptr && directive.starts_macro() && !device->has(directive.kind);
    if (start.empty() && !lacked)
      list.push_back({std::string(directive.name), kKeyword, usage_of(directive),
                      std::string(directive.summary)});
  }
  for (const Function& function : all_functions()) {
    if (!start.empty())
      list.push_back({std::string(function.name), kFunction, usage_of(function),
                      std::string(function.summary)});
  }
  for (const auto& [key, constant] : compilation.scope.constants) {
    const bool mark_typed = start.ends_with('!') && key.starts_with('!');
    if (constant.values)
      list.push_back({constant.name.substr(mark_typed ? 1 : 0), kConstant, describe(constant), ""});
  }
  return list;
}

std::optional<std::string_view> typed_file_name(std::string_view before) {
  const std::size_t open = before.find_last_of("<>");
  if (open == std::string_view::npos || before[open] != '<' ||
      before.substr(0, open).ends_with('<'))
    return std::nullopt;
  const Nesting nesting = scan(before.substr(0, open));
  const std::string start = to_lower(trim(before));
  const bool compares = start.starts_with("if") || start.starts_with("assert") ||
                        before.substr(0, open).find('=') != std::string_view::npos;
  return nesting.in_text || nesting.in_comment || compares ? std::nullopt
                                                           : std::optional(before.substr(open + 1));
}

std::vector<Suggestion> complete_file(const Path& source, std::span<const EditorLine> earlier,
                                      std::string_view typed) {
  SourceFile from(source, "", {});
  for (const EditorLine& line : earlier) {
    const std::string_view text = trim(line.text());
    const std::optional<std::string_view> folder = typed_file_name(text.substr(0, text.find('>')));
    if (folder && to_lower(text).starts_with("path")) from.search_path = trim(*folder);
  }
  std::vector<Suggestion> list;
  try {
    FileFinder finder(source.parent_path(), {});
    const std::string folder(typed.substr(0, typed.find_last_of("\\/") + 1));
    const std::vector<std::string> names = finder.neighbours(folder + '?', from);
    for (const std::string& name : std::set(names.begin(), names.end())) {
      const std::vector<Path> found = finder.find(folder + name, from).paths;
      if (!found.empty() && !name.starts_with('.'))
        list.push_back(
            {name, os::is_folder(found[0]) ? Suggestion::Kind::kFolder : Suggestion::Kind::kFile,
             "", ""});
    }
  } catch (const InputError&) {
    // The build will say what is wrong with such a name.
  }
  return list;
}

std::optional<Signature> signature_at(const Compilation& compilation, std::string_view before) {
  Nesting nesting = scan(before);
  if (nesting.in_comment) return std::nullopt;
  while (nesting.levels.size() > 1 && find_function(nesting.levels.back().first) == nullptr)
    nesting.levels.pop_back();
  const auto [word, commas] = nesting.levels.back();
  std::size_t end = 0;
  std::optional<Signature> signature = nesting.levels.size() > 1
                                           ? of_function(*find_function(word))
                                           : of_statement(compilation, before, end);
  if (signature && !signature->parameters.empty())
    signature->active = std::min(commas, signature->parameters.size() - 1);
  return signature;
}

std::optional<Signature> describe_word(const Compilation& compilation, std::string_view line,
                                       std::size_t offset) {
  std::size_t end = 0;
  std::optional<Signature> statement = of_statement(compilation, line, end);
  if (statement && offset <= end) return statement;
  for (end = offset; end < line.size() && is_name_part(line[end]);) ++end;
  const Function* function = find_function(word_ending_at(line, end));
  if (function == nullptr || !trim(line.substr(end)).starts_with('(')) return std::nullopt;
  return of_function(*function);
}

}  // namespace edipc::lsp
