#include "editors/lsp/navigation.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/values/functions.h"
#include "frontend/parser.h"
#include "support/text.h"
#include "support/unicode.h"

namespace edipc::lsp {
namespace {

bool is_valid_name(std::string_view text) {
  return !text.empty() && (text[0] < '0' || text[0] > '9') &&
         std::ranges::all_of(text, is_name_part);
}

std::size_t name_end(std::string_view line, std::size_t at) {
  return at + leading_name(line.substr(at)).size();
}

bool is_assigned_at(std::string_view line, std::size_t end) {
  const std::string_view rest =
      trim(line.substr(end + (line.substr(end).starts_with('!') ? 1 : 0)));
  const std::size_t sign = rest.find_first_not_of("+-*/<>&|^");
  return rest.starts_with("++") || rest.starts_with("--") ||
         (sign != std::string_view::npos && rest[sign] == '=');
}

/// The constants of a line, which need not be one that the compiler read.
std::vector<Span> names_in_source(std::string_view line, const Device* device) {
  std::vector<Span> names;
  std::size_t at = std::min(line.find_first_not_of(" \t"), line.size());
  const std::string first = to_lower(leading_name(line.substr(at)));
  const bool assigns = !first.empty() && is_assigned_at(line, at + first.size());
  const bool takes_files = !assigns && first != "if" && first != "assert";
  if (line.substr(at).starts_with('#')) {
    at = std::min(line.find_first_not_of(" \t", at + 1), line.size());
    at +=
        device == nullptr || device->find_command(to_upper(line.substr(at, 2))) != nullptr ? 2 : 1;
  } else if (!assigns) {
    at += first.size();
  }
  while (at < line.size() && line[at] != ';') {
    const char c = line[at];
    const std::size_t end = name_end(line, c == '$' ? at + 1 : at);
    const bool file =
        c == '<' && takes_files && line.substr(at, 2) != "<<" && line[at - (at > 0 ? 1 : 0)] != '<';
    if (c == '"' || c == '\'' || c == '{' || file) {
      at = std::min(line.find(file ? '>' : c == '{' ? '}' : c, at + 1), line.size());
    } else if (end > at) {
      const std::string_view word = line.substr(at, end - at);
      if (is_valid_name(word) &&
          !(find_function(word) != nullptr && trim(line.substr(end)).starts_with('(')))
        names.push_back({at, end});
      at = end - 1;
    }
    ++at;
  }
  return names;
}

/// A string table names a constant in each row's first cell, and in its header.
std::vector<Span> names_in_table(std::string_view line, bool is_header) {
  std::vector<Span> names;
  for (std::size_t at = 0; at < line.size() && (is_header || at == 0);) {
    const std::size_t end = std::min(line.find_first_of(",;\t", at), line.size());
    const std::size_t begin = std::min(line.find_first_not_of("\" ", at), end);
    const std::size_t last = name_end(line, begin);
    if (last > begin && line.find_first_not_of("\" ", last) >= end &&
        end < line.size() + (is_header ? 1 : 0))
      names.push_back({begin, last});
    at = end + 1;
  }
  return names;
}

}  // namespace

bool Navigator::is_at(const SourceLocation& location) const {
  return location.line == cursor_.line && cursor_.column >= location.column &&
         cursor_.column <= location.column + location.length &&
         workspace_.canonical(location.file) == cursor_.file;
}

const Reference* Navigator::reference() const {
  const Reference* best = nullptr;
  for (const Reference& candidate : cursor_.index().references) {
    if (is_at(candidate.location) &&
        (best == nullptr || candidate.location.length < best->location.length))
      best = &candidate;
  }
  return best;
}

const ObjectUse* Navigator::use() const {
  const std::vector<ObjectUse>& uses = cursor_.index().object_uses;
  const auto found =
      std::ranges::find_if(uses, [&](const ObjectUse& each) { return is_at(each.location); });
  return found != uses.end() ? &*found : nullptr;
}

const Symbol* Navigator::symbol_for(ObjectKind kind, int number) const {
  const std::vector<Symbol>& symbols = cursor_.index().symbols;
  const auto found = std::ranges::find_if(symbols, [&](const Symbol& each) {
    return each.kind == kind && each.object.number == number;
  });
  return found != symbols.end() ? &*found : nullptr;
}

std::optional<ObjectId> Navigator::object() const {
  if (const ObjectUse* used = use()) return ObjectId{used->kind, used->number};
  for (const Symbol& symbol : cursor_.index().symbols) {
    if (symbol.kind && symbol.location.line == cursor_.line &&
        workspace_.canonical(symbol.location.file) == cursor_.file)
      return symbol.object;
  }
  return std::nullopt;
}

std::optional<SourceLocation> Navigator::definition() const {
  const ObjectUse* used = use();
  if (const Symbol* symbol = used != nullptr ? symbol_for(used->kind, used->number) : nullptr)
    return symbol->location;
  const Reference* found = reference();
  return found != nullptr && found->target.line > 0 && !found->target.file.starts_with('<')
             ? std::optional(found->target)
             : std::nullopt;
}

std::vector<Navigator::Mention> Navigator::mentions_in(const Path& file, int line,
                                                       bool is_source) const {
  const std::string_view text = workspace_.line_of(file, line).text();
  std::vector<Mention> mentions;
  for (const auto [begin, end] : is_source ? names_in_source(text, cursor_.project.device)
                                           : names_in_table(text, line == 1)) {
    const bool marked = begin > 0 && text[begin - 1] == '!' && text.substr(end).starts_with('!');
    const bool first = trim(text.substr(0, begin - (marked ? 1 : 0))).empty();
    mentions.push_back(
        {{file.string(), line, static_cast<int>(to_utf32(text.substr(0, begin)).size()) + 1,
          static_cast<int>(end - begin)},
         fmt::format("{0}{1}{0}", marked ? "!" : "", to_lower(text.substr(begin, end - begin))),
         first});
  }
  return mentions;
}

std::optional<Navigator::Mention> Navigator::mention() const {
  for (const Mention& each : mentions_in(cursor_.file, cursor_.line, true)) {
    if (is_at(each.location)) return each;
  }
  return std::nullopt;
}

std::optional<SourceLocation> Navigator::name() const {
  const std::optional<Mention> found = mention();
  return found ? std::optional(found->location) : std::nullopt;
}

std::vector<Navigator::Mention> Navigator::all_mentions(const std::string& key) const {
  std::map<Path, bool> files;
  for (const auto& [source, project] : workspace_.projects()) {
    if (!workspace_.reads(project, cursor_.file)) continue;
    for (const auto& [file, is_source] : project.compilation.index.text_files)
      files[workspace_.canonical(file)] = is_source;
  }
  std::vector<Mention> all;
  for (const auto& [file, is_source] : files) {
    for (int line = 1; line <= std::ssize(workspace_.lines_of(file)); ++line) {
      std::ranges::copy_if(mentions_in(file, line, is_source), std::back_inserter(all),
                           [&](const Mention& each) { return each.key == key; });
    }
  }
  return all;
}

std::vector<SourceLocation> Navigator::references(bool with_definitions) const {
  std::vector<SourceLocation> places;
  const auto add = [&](SourceLocation place) {
    place.file = workspace_.canonical(place.file).string();
    if (std::ranges::count(places, place) == 0) places.push_back(std::move(place));
  };
  const std::optional<Mention> named = mention();
  for (const Mention& each : named ? all_mentions(named->key) : std::vector<Mention>()) {
    if (with_definitions || !each.assigned) places.push_back(each.location);
  }
  if (const std::optional<ObjectId> id = object()) {
    const Symbol* symbol = symbol_for(id->kind, id->number);
    if (symbol != nullptr && with_definitions && !named) add(symbol->location);
    for (const ObjectUse& each : cursor_.index().object_uses) {
      if (each.kind == id->kind && each.number == id->number) add(each.location);
    }
  }
  return places;
}

std::vector<SourceLocation> Navigator::places_to_rename(const std::string& new_name) const {
  const std::optional<Mention> old = mention();
  if (!old) throw InputError("only a constant can be renamed");
  if (!is_valid_name(new_name) || new_name[0] == '_')
    throw InputError("a name is a letter followed by letters, digits or _");
  const auto& constants = cursor_.project.compilation.scope.constants;
  const std::string key =
      fmt::format("{0}{1}{0}", old->key.starts_with('!') ? "!" : "", to_lower(new_name));
  if (key != old->key && (constants.contains(key) || !all_mentions(key).empty()))
    throw InputError(fmt::format("the project has a '{}' already", new_name));
  const std::vector<Mention> all = all_mentions(old->key);
  if (std::ranges::none_of(all, &Mention::assigned))
    throw InputError("it is not defined in the project's own files");
  std::vector<SourceLocation> places(all.size());
  std::ranges::transform(all, places.begin(), &Mention::location);
  return places;
}

}  // namespace edipc::lsp
