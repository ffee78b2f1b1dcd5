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

Signature of_template(const TemplateSymbol& symbol) {
  std::string parameters;
  for (const std::string& name : symbol.parameters) {
    if (!parameters.empty()) parameters += ", ";
    parameters += name;
  }
  return listed(symbol.name + ": " + parameters, symbol.summary, parameters);
}

/// What a line starts with.
struct Opening {
  std::optional<Signature> signature{};
  /// Where its name ends.
  std::size_t end = 0;
};

std::size_t skip_blanks(std::string_view line, std::size_t at) {
  return std::min(line.find_first_not_of(" \t", at), line.size());
}

Opening opening_word(const Compilation& compilation, std::string_view line, std::size_t start) {
  const std::string_view word = leading_name(line.substr(start));
  const std::size_t end = start + word.size();
  if (trim(line.substr(end)).starts_with('=')) return {};
  for (const TemplateSymbol& symbol : compilation.index.templates) {
    if (equals_ignoring_case(symbol.name, word)) return {of_template(symbol), end};
  }
  const Directive* directive = find_directive(word);
  if (directive == nullptr) return {};
  return {listed(usage_of(*directive), directive->summary, directive->arguments), end};
}

Opening opening_command(const Device& device, std::string_view line, std::size_t start) {
  const CommandSpec* spec = device.find_command(to_upper(line.substr(start, 2)));
  if (spec == nullptr) spec = device.find_command(to_upper(line.substr(start, 1)));
  if (spec == nullptr) return {};
  Signature signature{signature_of(*spec), std::string(spec->summary)};
  for (const Parameter& parameter : spec->parameters) {
    const std::string range = describe_parameter(device, parameter);
    signature.parameters.emplace_back(parameter.name, range != parameter.name ? range : "");
  }
  return {signature, start + spec->letters.size()};
}

Opening opening_of(const Compilation& compilation, std::string_view line) {
  const std::size_t start = skip_blanks(line, 0);
  if (!line.substr(start).starts_with('#')) return opening_word(compilation, line, start);
  if (compilation.device == nullptr) return {};
  return opening_command(*compilation.device, line, skip_blanks(line, start + 1));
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
    if (quote != 0) {
      if (c == quote) quote = 0;
      continue;
    }
    if (c == '"' || c == '\'') quote = c;
    nesting.in_comment = c == ';';
    if (c == '(') nesting.levels.emplace_back(word_ending_at(before, i), 0);
    if (c == ')' && nesting.levels.size() > 1) nesting.levels.pop_back();
    if (c == ',') ++nesting.levels.back().second;
  }
  nesting.in_text = quote != 0;
  return nesting;
}

std::vector<Suggestion> commands_of(const Device& device) {
  std::vector<Suggestion> list;
  list.reserve(device.commands.size());
  for (const auto& [letters, spec] : device.commands) {
    list.push_back({std::string(letters), Suggestion::Kind::kFunction, signature_of(*spec),
                    std::string(spec->summary)});
  }
  return list;
}

std::vector<Suggestion> first_words(const Compilation& compilation) {
  using enum Suggestion::Kind;
  std::vector<Suggestion> list;
  const Device* device = compilation.device;
  if (device == nullptr) {
    for (const Device& model : all_devices())
      list.push_back({std::string(model.name), kKeyword, hardware_summary(model), ""});
  }
  for (const Directive& directive : all_directives()) {
    if (device != nullptr && directive.starts_macro() && !device->has(directive.kind)) continue;
    list.push_back({std::string(directive.name), kKeyword, usage_of(directive),
                    std::string(directive.summary)});
  }
  for (const TemplateSymbol& symbol : compilation.index.templates)
    list.push_back({symbol.name, kFunction, of_template(symbol).label, symbol.summary});
  return list;
}

std::vector<Suggestion> function_names() {
  std::vector<Suggestion> list;
  for (const Function& function : all_functions()) {
    list.push_back({std::string(function.name), Suggestion::Kind::kFunction, usage_of(function),
                    std::string(function.summary)});
  }
  return list;
}

}  // namespace

std::vector<Suggestion> complete(const Compilation& compilation, std::string_view before,
                                 const std::set<std::string>& own_names) {
  const Nesting nesting = scan(before);
  if (nesting.in_text || nesting.in_comment) return {};
  const std::string_view typed = word_ending_at(before, before.size());
  const std::string_view start = trim(before.substr(0, before.size() - typed.size()));
  if (start == "#" && compilation.device != nullptr) return commands_of(*compilation.device);

  std::vector<Suggestion> list = start.empty() ? first_words(compilation) : function_names();
  const auto still_to_type = [&](const std::string& name) {
    const bool mark_is_typed = start.ends_with('!') && name.starts_with('!');
    return mark_is_typed ? name.substr(1) : name;
  };
  for (const std::string& name : own_names)
    list.push_back({still_to_type(name), Suggestion::Kind::kVariable, "", ""});
  for (const auto& [key, constant] : compilation.scope.constants) {
    if (!constant.values) continue;
    list.push_back(
        {still_to_type(constant.name), Suggestion::Kind::kConstant, describe(constant), ""});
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
  const bool compares = start.starts_with("if") || start.starts_with("elseif") ||
                        start.starts_with("assert") ||
                        before.substr(0, open).find('=') != std::string_view::npos;
  if (nesting.in_text || nesting.in_comment || compares) return std::nullopt;
  return before.substr(open + 1);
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
      if (found.empty() || name.starts_with('.')) continue;
      using enum Suggestion::Kind;
      list.push_back({name, os::is_folder(found[0]) ? kFolder : kFile, "", ""});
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
  const bool in_function = nesting.levels.size() > 1;
  std::optional<Signature> signature =
      in_function ? of_function(*find_function(word)) : opening_of(compilation, before).signature;
  if (signature && !signature->parameters.empty())
    signature->active = std::min(commas, signature->parameters.size() - 1);
  return signature;
}

std::optional<Signature> describe_word(const Compilation& compilation, std::string_view line,
                                       std::size_t offset) {
  const Opening opening = opening_of(compilation, line);
  if (opening.signature && offset <= opening.end) return opening.signature;
  const std::size_t end = offset + leading_name(line.substr(offset)).size();
  const Function* function = find_function(word_ending_at(line, end));
  if (function == nullptr || !trim(line.substr(end)).starts_with('(')) return std::nullopt;
  return of_function(*function);
}

}  // namespace edipc::lsp
