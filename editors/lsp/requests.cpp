#include "editors/lsp/requests.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "editors/lsp/assist.h"
#include "editors/lsp/thumbnails.h"
#include "project/reports/uri.h"
#include "support/unicode.h"

namespace edipc::lsp {
namespace {

enum SymbolKind { kFunctionSymbol = 12, kConstantSymbol = 14, kObjectSymbol = 19 };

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
  for (const char c : text) block += c == '\n' || c == '\r' ? "\n    " : std::string(1, c);
  return block;
}

}  // namespace

Path Requests::document_of(const Json& parameters) {
  const std::string uri = parameters.at("textDocument").at("uri");
  Path file = from_uri(uri);
  uris_[workspace_.canonical(file)] = uri;
  return file;
}

std::string Requests::uri_of(const Path& file) const {
  return uris_.contains(file) ? uris_.at(file) : to_uri(file);
}

Json Requests::range_of(const SourceLocation& location) {
  const int begin = std::max(location.column - 1, 0);
  const auto position = [&](int characters) {
    const int units = characters == 0
                          ? 0
                          : workspace_.line_of(workspace_.canonical(location.file), location.line)
                                .units_before(characters);
    return Json{{"line", std::max(location.line - 1, 0)}, {"character", units}};
  };
  return {{"start", position(begin)}, {"end", position(begin + location.length)}};
}

Json Requests::location_of(const SourceLocation& location) {
  return {{"uri", uri_of(workspace_.canonical(location.file))}, {"range", range_of(location)}};
}

Cursor Requests::cursor_of(const Path& file, const Json& position) {
  static const Project none;
  const int number = std::clamp(position.at("line").get<int>(), 0, INT32_MAX - 1) + 1;
  const EditorLine& line = workspace_.line_of(file, number);
  const int characters = line.characters_before(position.at("character"));
  const Project* project = workspace_.project_of(file);
  return {file,
          number,
          characters + 1,
          line.text(),
          std::min(to_utf8(to_utf32(line.text()).substr(0, characters)).size(), line.text().size()),
          project != nullptr ? *project : none};
}

std::optional<Json> Requests::answer(const std::string& method, const Json& parameters) {
  if (!method.starts_with("textDocument/")) return std::nullopt;
  const Path file = workspace_.canonical(document_of(parameters));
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
  if (method == "prepareRename" || method == "definition") {
    const std::optional<SourceLocation> place =
        method == "definition" ? navigator.definition() : navigator.name();
    return !place ? Json() : method == "definition" ? location_of(*place) : range_of(*place);
  }
  if (method != "references") return std::nullopt;
  Json list = Json::array();
  for (const SourceLocation& place : navigator.references(
           parameters.value("context", Json::object()).value("includeDeclaration", true)))
    list.push_back(location_of(place));
  return list;
}

Json Requests::hover(const Cursor& cursor) {
  const Navigator navigator(workspace_, cursor);
  const Reference* reference = navigator.reference();
  std::string text;
  if (reference != nullptr) {
    text = reference->description;
  } else if (const auto signature =
                 describe_word(cursor.project.compilation, cursor.text, cursor.offset)) {
    text = fmt::format("{}\n{}", signature->label, signature->summary);
    for (const auto& [name, range] : signature->parameters)
      text += range.empty() ? "" : '\n' + range;
  }
  const std::optional<ObjectId> object =
      shows_pictures_ && (reference != nullptr || text.empty()) ? navigator.object() : std::nullopt;
  if (const std::string picture = object ? asset_markdown(cursor.project, *object) : "";
      !picture.empty())
    return {{"contents",
             {{"kind", "markdown"}, {"value", fmt::format("{}\n\n{}", picture, as_code(text))}}}};
  return text.empty() ? Json() : Json{{"contents", {{"kind", "plaintext"}, {"value", text}}}};
}

Json Requests::completion(const Cursor& cursor) {
  const std::optional<std::string_view> name = typed_file_name(cursor.before());
  const std::span<const EditorLine> lines = workspace_.lines_of(cursor.file);
  Json list = Json::array();
  for (const Suggestion& s : name ? complete_file(cursor.file, lines.first(cursor.line - 1), *name)
                                  : complete(cursor.project.compilation, cursor.before())) {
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
  Json changes = Json::object();
  for (const SourceLocation& place : Navigator(workspace_, cursor).places_to_rename(name))
    changes[uri_of(place.file)].push_back({{"range", range_of(place)}, {"newText", name}});
  return {{"changes", changes}};
}

Json Requests::outline(const Path& file) {
  Json list = Json::array();
  const Project* project = workspace_.project_of(file);
  std::vector<Symbol> symbols =
      project != nullptr ? project->compilation.index.symbols : std::vector<Symbol>();
  std::ranges::stable_sort(symbols, {}, [](const Symbol& symbol) { return symbol.location.line; });
  for (const Symbol& symbol : symbols) {
    if (workspace_.canonical(symbol.location.file) != file) continue;
    const Json range = range_of(symbol.location);
    list.push_back({{"name", symbol.name},
                    {"detail", symbol.detail},
                    {"range", range},
                    {"selectionRange", range},
                    {"kind", !symbol.kind             ? kConstantSymbol
                             : is_macro(*symbol.kind) ? kFunctionSymbol
                                                      : kObjectSymbol}});
  }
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
