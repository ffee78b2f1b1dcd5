#include "editors/lsp/navigation.h"

#include <algorithm>

#include "editors/lsp/renaming.h"
#include "support/unicode.h"

namespace edipc::lsp {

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

const Mention* Navigator::mention() const {
  for (const Mention& each : cursor_.index().mentions) {
    if (is_at(each.location)) return &each;
  }
  return nullptr;
}

std::optional<SourceLocation> Navigator::first_definition_of(const Mention& named) const {
  for (const Mention& each : cursor_.index().mentions) {
    const bool same_name = each.key == named.key && each.scope == named.scope;
    if (same_name && each.defines && is_in_a_file(each.location)) return each.location;
  }
  return std::nullopt;
}

std::optional<SourceLocation> Navigator::definition() const {
  const Mention* named = mention();
  // A parameter stands for another value in each use of its template.
  if (named != nullptr && named->scope != 0) return first_definition_of(*named);
  if (const ObjectUse* used = use()) {
    const Symbol* symbol = symbol_for(used->kind, used->number);
    if (symbol != nullptr && is_in_a_file(symbol->location)) return symbol->location;
  }
  const Reference* found = reference();
  if (found != nullptr && found->target.line > 0 && is_in_a_file(found->target))
    return found->target;
  if (named != nullptr) return first_definition_of(*named);
  return std::nullopt;
}

std::vector<SourceLocation> Navigator::references(Listing listing) const {
  std::vector<SourceLocation> places;
  const auto add = [&](const SourceLocation& place) {
    const auto is_same = [&](const SourceLocation& known) {
      return known.line == place.line && known.column == place.column &&
             workspace_.canonical(known.file) == workspace_.canonical(place.file);
    };
    if (is_in_a_file(place) && std::ranges::none_of(places, is_same)) places.push_back(place);
  };
  const bool with_definitions = listing == Listing::kUsesAndDefinitions;
  const Mention* named = mention();
  if (named != nullptr) {
    for (const Mention& each : mentions_like(workspace_, *named)) {
      if (with_definitions || !each.defines) add(each.location);
    }
  }
  const std::optional<ObjectId> id = object();
  const bool is_own_name = named != nullptr && named->scope != 0;
  if (!id || is_own_name) return places;
  const Symbol* symbol = symbol_for(id->kind, id->number);
  if (symbol != nullptr && with_definitions && named == nullptr) add(symbol->location);
  for (const ObjectUse& each : cursor_.index().object_uses) {
    if (each.kind == id->kind && each.number == id->number) add(each.location);
  }
  return places;
}

std::set<std::string> Navigator::own_names() const {
  const Index& index = cursor_.index();
  const TemplateSymbol* around = template_around(workspace_, index, cursor_.file, cursor_.line);
  std::set<std::string> names;
  for (const Mention& each : index.mentions) {
    const SourceLocation& place = each.location;
    if (each.scope == 0 || !each.defines || place.line > cursor_.line) continue;
    if (workspace_.canonical(place.file) != cursor_.file) continue;
    if (template_around(workspace_, index, cursor_.file, place.line) != around) continue;
    const std::u32string line = to_utf32(workspace_.line_of(cursor_.file, place.line).text());
    if (place.column < 1 || place.column > std::ssize(line)) continue;
    const std::string name = to_utf8(line.substr(place.column - 1, place.length));
    names.insert(each.key.starts_with('!') ? '!' + name + '!' : name);
  }
  return names;
}

}  // namespace edipc::lsp
