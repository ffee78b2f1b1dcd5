#include "editors/lsp/requests.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "editors/lsp/assist.h"
#include "editors/lsp/renaming.h"
#include "editors/lsp/thumbnails.h"
#include "project/reports/uri.h"
#include "support/unicode.h"

namespace edipc::lsp {
namespace {

enum SymbolKind {
  kClassSymbol = 5,
  kFunctionSymbol = 12,
  kConstantSymbol = 14,
  kObjectSymbol = 19
};

SymbolKind symbol_kind_of(const Symbol& symbol) {
  if (!symbol.kind) return kConstantSymbol;
  return is_macro(*symbol.kind) ? kFunctionSymbol : kObjectSymbol;
}

Json signature_json(const std::optional<Signature>& signature) {
  if (!signature) return nullptr;
  Json parameters = Json::array();
  std::size_t at = signature->label.find_first_of(" (");
  for (const auto& [name, range] : signature->parameters) {
    at = signature->label.find(name, at) + name.size();
    parameters.push_back({{"label", {at - name.size(), at}}, {"documentation", range}});
  }
  const Json only = {{"label", signature->label},
                     {"documentation", signature->summary},
                     {"parameters", parameters}};
  return {{"signatures", Json::array({only})},
          {"activeSignature", 0},
          {"activeParameter", signature->active}};
}

Json colour_spellings(const Json& colour) {
  const auto level = [&](const char* name) {
    return std::lround(std::clamp(colour.at(name).get<double>(), 0.0, 1.0) * 255);
  };
  return Json::array(
      {{{"label", fmt::format("{},{},{}", level("red"), level("green"), level("blue"))}}});
}

/// An indented block is code in Markdown, whatever the user's text holds.
std::string as_code(std::string_view text) {
  std::string block = "    ";
  for (const char c : text) {
    block += c;
    if (c == '\n' || c == '\r') block += "    ";
  }
  return block;
}

}  // namespace

std::string Requests::uri_of(const Path& file) {
  const std::vector<std::string> uris = names_.uris_of(workspace_.canonical(file), file);
  return std::ranges::count(uris, asked_uri_) > 0 ? asked_uri_ : uris.front();
}

Json Requests::range_of(const SourceLocation& location) {
  const auto position = [&](int characters) {
    Json place = {{"line", std::max(location.line - 1, 0)}, {"character", 0}};
    if (characters == 0) return place;
    const EditorLine& line = workspace_.line_of(workspace_.canonical(location.file), location.line);
    place["character"] = line.units_before(characters);
    return place;
  };
  const int begin = std::max(location.column - 1, 0);
  return {{"start", position(begin)}, {"end", position(begin + location.length)}};
}

Json Requests::location_of(const SourceLocation& location) {
  return {{"uri", uri_of(location.file)}, {"range", range_of(location)}};
}

Cursor Requests::cursor_of(const Path& file, const Json& position) {
  static const Project none;
  const int number = std::clamp(position.at("line").get<int>(), 0, INT32_MAX - 1) + 1;
  const EditorLine& line = workspace_.line_of(file, number);
  const int characters = line.characters_before(position.at("character"));
  const Project* project = workspace_.project_of(file);
  const std::string before = to_utf8(to_utf32(line.text()).substr(0, characters));
  return {.file = file,
          .line = number,
          .column = characters + 1,
          .text = line.text(),
          .offset = std::min(before.size(), line.text().size()),
          .project = project != nullptr ? *project : none};
}

std::optional<Json> Requests::answer(const std::string& method, const Json& parameters) {
  if (!method.starts_with("textDocument/")) return std::nullopt;
  asked_uri_ = parameters.at("textDocument").at("uri").get<std::string>();
  const Path file = workspace_.canonical(from_uri(asked_uri_));
  if (method == "textDocument/documentSymbol") return outline(file);
  if (method == "textDocument/documentColor") return colours(file);
  if (method == "textDocument/colorPresentation") return colour_spellings(parameters.at("color"));
  if (!parameters.contains("position")) return std::nullopt;
  return answer_at(method.substr(method.find('/') + 1), parameters,
                   cursor_of(file, parameters.at("position")));
}

std::optional<Json> Requests::answer_at(const std::string& method, const Json& parameters,
                                        const Cursor& cursor) {
  const Navigator navigator(workspace_, cursor);
  if (method == "hover") return hover(cursor);
  if (method == "completion") return completion(cursor);
  if (method == "signatureHelp")
    return signature_json(signature_at(cursor.project.compilation, cursor.before()));
  if (method == "rename") return rename(cursor, parameters.at("newName"));
  if (method == "references") return references(cursor, parameters);
  if (method == "prepareRename") {
    const Mention* name = navigator.mention();
    return name != nullptr ? range_of(name->location) : Json();
  }
  if (method == "definition") {
    const std::optional<SourceLocation> place = navigator.definition();
    return place ? location_of(*place) : Json();
  }
  return std::nullopt;
}

Json Requests::references(const Cursor& cursor, const Json& parameters) {
  const Json context = parameters.value("context", Json::object());
  const Listing listing =
      context.value("includeDeclaration", true) ? Listing::kUsesAndDefinitions : Listing::kUses;
  Json list = Json::array();
  for (const SourceLocation& place : Navigator(workspace_, cursor).references(listing))
    list.push_back(location_of(place));
  return list;
}

Json Requests::hover(const Cursor& cursor) {
  const Navigator navigator(workspace_, cursor);
  const Reference* reference = navigator.reference();
  const std::optional<Signature> signature =
      describe_word(cursor.project.compilation, cursor.text, cursor.offset);
  std::string text;
  std::string picture;
  const Mention* name = navigator.mention();
  const bool at_template = name != nullptr && name->key.ends_with(':');
  if (signature && (reference == nullptr || at_template)) {
    text = fmt::format("{}\n{}", signature->label, signature->summary);
    for (const auto& [name, range] : signature->parameters) {
      if (!range.empty()) text += '\n' + range;
    }
  } else {
    if (reference != nullptr) text = reference->description;
    const std::optional<ObjectId> object = navigator.object();
    if (object && shows_pictures_) picture = asset_markdown(cursor.project, *object);
  }
  if (text.empty() && picture.empty()) return nullptr;
  if (picture.empty()) return {{"contents", {{"kind", "plaintext"}, {"value", text}}}};
  const std::string markdown = fmt::format("{}\n\n{}", picture, as_code(text));
  return {{"contents", {{"kind", "markdown"}, {"value", markdown}}}};
}

Json Requests::completion(const Cursor& cursor) {
  const std::optional<std::string_view> name = typed_file_name(cursor.before());
  const std::span<const EditorLine> lines = workspace_.lines_of(cursor.file);
  const std::set<std::string> own_names = Navigator(workspace_, cursor).own_names();
  const std::vector<Suggestion> suggestions =
      name ? complete_file(cursor.file, lines.first(cursor.line - 1), *name)
           : complete(cursor.project.compilation, cursor.before(), own_names);
  Json list = Json::array();
  for (const Suggestion& s : suggestions) {
    list.push_back(
        {{"label", s.label}, {"kind", s.kind}, {"detail", s.detail}, {"documentation", s.summary}});
    if (!name) continue;
    // An editor would replace only the word at the cursor, and a name may have dots and blanks.
    const auto typed =
        static_cast<int>(to_utf32(name->substr(name->find_last_of("\\/") + 1)).size());
    list.back()["textEdit"] = {
        {"range", range_of({cursor.file.string(), cursor.line, cursor.column - typed, typed})},
        {"newText", s.label}};
  }
  return list;
}

Json Requests::rename(const Cursor& cursor, std::string name) {
  std::erase(name, '!');
  const Mention* old = Navigator(workspace_, cursor).mention();
  if (old == nullptr) throw InputError("there is no name here that can be renamed");
  Json changes = Json::object();
  for (const SourceLocation& place : places_to_rename(workspace_, *old, name))
    changes[uri_of(place.file)].push_back({{"range", range_of(place)}, {"newText", name}});
  return {{"changes", changes}};
}

Json Requests::outline(const Path& file) {
  const Project* project = workspace_.project_of(file);
  if (project == nullptr) return Json::array();
  // By line and column. A line in a template or a loop defines many things, and is listed once.
  std::map<std::pair<int, int>, Json> entries;
  const auto add = [&](const Symbol& symbol, SymbolKind kind) {
    const SourceLocation& place = symbol.location;
    if (workspace_.canonical(place.file) != file) return;
    const Json range = range_of(place);
    const Json entry = {{"name", symbol.name},
                        {"detail", symbol.detail},
                        {"range", range},
                        {"selectionRange", range},
                        {"kind", kind}};
    entries.emplace(std::pair(place.line, place.column), entry);
  };
  const Index& index = project->compilation.index;
  for (const TemplateSymbol& symbol : index.templates)
    add({.name = symbol.name, .detail = "template", .location = symbol.location}, kClassSymbol);
  // An object says more than the constant that AutoNumber makes at the same place.
  for (const Symbol& symbol : index.symbols) {
    if (symbol.kind) add(symbol, symbol_kind_of(symbol));
  }
  for (const Symbol& symbol : index.symbols) add(symbol, symbol_kind_of(symbol));
  Json list = Json::array();
  for (const auto& [place, entry] : entries) list.push_back(entry);
  return list;
}

Json Requests::colours(const Path& file) {
  Json list = Json::array();
  const Project* project = workspace_.project_of(file);
  if (project == nullptr) return list;
  for (const auto& [location, colour] : project->compilation.index.colours) {
    if (workspace_.canonical(location.file) != file) continue;
    list.push_back({{"range", range_of(location)},
                    {"color",
                     {{"red", colour.r / 255.0},
                      {"green", colour.g / 255.0},
                      {"blue", colour.b / 255.0},
                      {"alpha", 1}}}});
  }
  return list;
}

}  // namespace edipc::lsp
