#include "editors/lsp/server.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "editors/lsp/assist.h"
#include "project/reports/uri.h"
#include "support/unicode.h"
#include "support/version.h"

namespace edipc::lsp {
namespace {

constexpr int kParseError = -32700;
constexpr int kMethodNotFound = -32601;
constexpr int kInvalidParameters = -32602;
constexpr int kFullText = 1;
enum SymbolKind { kFunctionSymbol = 12, kConstantSymbol = 14, kObjectSymbol = 19 };

/// The protocol counts columns in UTF-16 units.
int units_in(std::u32string_view text) {
  return static_cast<int>(text.size() +
                          std::ranges::count_if(text, [](char32_t c) { return c > 0xFFFF; }));
}

Json capabilities() {
  Json all = {
      {"hoverProvider", true}, {"definitionProvider", true}, {"documentSymbolProvider", true}};
  all["textDocumentSync"] = {{"openClose", true}, {"change", kFullText}, {"save", true}};
  all["completionProvider"]["triggerCharacters"] = Json::array({"#"});
  all["signatureHelpProvider"]["triggerCharacters"] = Json::array({" ", ",", "("});
  return {{"capabilities", all}, {"serverInfo", {{"name", "edipc"}, {"version", version()}}}};
}

Json completion_json(const std::vector<Suggestion>& suggestions) {
  Json list = Json::array();
  for (const Suggestion& s : suggestions) {
    list.push_back(
        {{"label", s.label}, {"kind", s.kind}, {"detail", s.detail}, {"documentation", s.summary}});
  }
  return list;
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

}  // namespace

struct Server::Cursor {
  Path file;
  int line;
  int column;
  std::string text;
  std::size_t offset;
  const Compilation& compilation;

  [[nodiscard]] std::string_view before() const { return std::string_view(text).substr(0, offset); }

  /// The narrowest of those at the cursor that pass `test`.
  template <typename Test>
  [[nodiscard]] const Reference* reference(const Test& test) const {
    const Reference* best = nullptr;
    for (const Reference& candidate : compilation.references) {
      const SourceLocation& at = candidate.location;
      if (at.line != line || column < at.column || column > at.column + at.length) continue;
      if (normal_path(at.file) == file && test(candidate) &&
          (best == nullptr || at.length < best->location.length))
        best = &candidate;
    }
    return best;
  }
};

void Server::handle(std::string_view text) {
  const Json message = Json::parse(text, nullptr, false);
  const auto fail = [&](const Json& id, int code, std::string_view cause) {
    send_({{"jsonrpc", "2.0"}, {"id", id}, {"error", {{"code", code}, {"message", cause}}}});
  };
  if (!message.is_object()) return fail(nullptr, kParseError, "the message is not JSON");
  if (!message.contains("method")) return;
  try {
    const std::string method = message["method"];
    const Json parameters = message.value("params", Json::object());
    if (!message.contains("id")) return take_notice(method, parameters);
    const std::optional<Json> result = answer(method, parameters);
    if (!result) return fail(message["id"], kMethodNotFound, "unknown method");
    send_({{"jsonrpc", "2.0"}, {"id", message["id"]}, {"result", *result}});
  } catch (const Json::exception& error) {
    if (message.contains("id")) fail(message["id"], kInvalidParameters, error.what());
  }
}

std::optional<Json> Server::answer(const std::string& method, const Json& parameters) {
  if (method == "initialize") return capabilities();
  if (method == "shutdown") {
    shut_down_ = true;
    return Json();
  }
  if (method == "textDocument/documentSymbol")
    return outline(from_uri(parameters.at("textDocument").at("uri").get<std::string>()));
  if (!parameters.contains("position")) return std::nullopt;
  const Cursor cursor = cursor_of(parameters);
  if (method == "textDocument/hover") return hover(cursor);
  if (method == "textDocument/completion")
    return completion_json(complete(cursor.compilation, cursor.before()));
  if (method == "textDocument/signatureHelp")
    return signature_json(signature_at(cursor.compilation, cursor.before()));
  if (method != "textDocument/definition") return std::nullopt;
  const Reference* reference = cursor.reference(
      [](const Reference& r) { return r.target.line > 0 && !r.target.file.starts_with('<'); });
  if (reference == nullptr) return Json();
  return Json{{"uri", uri_of(normal_path(reference->target.file))},
              {"range", range_of(reference->target)}};
}

void Server::take_notice(const std::string& method, const Json& parameters) {
  exited_ = method == "exit";
  if (!method.starts_with("textDocument/did") && method != "workspace/didChangeWatchedFiles")
    return;
  if (method.starts_with("textDocument/")) {
    const Json& document = parameters.at("textDocument");
    const Path file = from_uri(document.at("uri").get<std::string>());
    uris_[file] = document.at("uri");
    if (method.ends_with("didOpen"))
      workspace_.set_text(file, document.at("text").get<std::string>());
    if (method.ends_with("didClose")) workspace_.set_text(file, std::nullopt);
    for (const Json& change : parameters.value("contentChanges", Json::array()))
      workspace_.set_text(file, change.at("text").get<std::string>());
    published_.insert(file);
  }
  workspace_.rebuild();
  publish_diagnostics();
}

void Server::publish_diagnostics() {
  std::map<Path, Json> lists;
  for (const Path& file : std::exchange(published_, {})) lists[file] = Json::array();
  for (const auto& [source, compilation] : workspace_.projects()) {
    for (const Diagnostic& d : compilation.diagnostics) {
      const bool placed = !d.location.file.empty() && !d.location.file.starts_with('<');
      const Path file = placed ? normal_path(d.location.file) : source;
      Json entry = {
          {"range", range_of(placed ? d.location : SourceLocation())},
          {"severity", 3 - static_cast<int>(d.severity)},
          {"source", "edipc"},
          {"message", d.remedy.empty() ? d.message : fmt::format("{}\n{}", d.message, d.remedy)}};
      if (!d.name.empty()) entry["code"] = d.name;
      Json& list = lists[file];
      if (std::find(list.begin(), list.end(), entry) == list.end()) list.push_back(entry);
      published_.insert(file);
    }
  }
  for (const auto& [file, list] : lists) {
    send_({{"jsonrpc", "2.0"},
           {"method", "textDocument/publishDiagnostics"},
           {"params", {{"uri", uri_of(file)}, {"diagnostics", list}}}});
  }
}

Server::Cursor Server::cursor_of(const Json& parameters) {
  static const Compilation none;
  const Path file = from_uri(parameters.at("textDocument").at("uri").get<std::string>());
  const int line = std::min(parameters.at("position").at("line").get<int>(), INT32_MAX - 1) + 1;
  const std::u32string_view text = workspace_.line_of(file, line);
  std::size_t characters = 0;
  for (int units = parameters.at("position").at("character"); units > 0 && characters < text.size();
       ++characters) {
    units -= units_in(text.substr(characters, 1));
  }
  const Compilation* compilation = workspace_.compilation_of(file);
  return {file,
          line,
          static_cast<int>(characters) + 1,
          to_utf8(text),
          to_utf8(text.substr(0, characters)).size(),
          compilation != nullptr ? *compilation : none};
}

Json Server::hover(const Cursor& cursor) {
  std::string text;
  if (const Reference* reference =
          cursor.reference([](const Reference& r) { return !r.description.empty(); })) {
    text = reference->description;
  } else if (const auto signature = describe_word(cursor.compilation, cursor.text, cursor.offset)) {
    text = fmt::format("{}\n{}", signature->label, signature->summary);
    for (const auto& [name, range] : signature->parameters)
      text += range.empty() ? "" : '\n' + range;
  }
  // Plain text, since a constant's value is the user's and must not be read as Markdown.
  return text.empty() ? Json() : Json{{"contents", {{"kind", "plaintext"}, {"value", text}}}};
}

Json Server::outline(const Path& file) {
  Json list = Json::array();
  const Compilation* compilation = workspace_.compilation_of(file);
  std::vector<Symbol> symbols =
      compilation != nullptr ? compilation->symbols : std::vector<Symbol>();
  std::ranges::stable_sort(symbols, {}, [](const Symbol& symbol) { return symbol.location.line; });
  for (const Symbol& symbol : symbols) {
    if (normal_path(symbol.location.file) != file) continue;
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

Json Server::range_of(const SourceLocation& location) {
  const int begin = std::max(location.column - 1, 0);
  const auto position = [&](int characters) {
    const int units = characters == 0
                          ? 0
                          : units_in(workspace_.line_of(normal_path(location.file), location.line)
                                         .substr(0, characters));
    return Json{{"line", std::max(location.line - 1, 0)}, {"character", units}};
  };
  return {{"start", position(begin)}, {"end", position(begin + location.length)}};
}

std::string Server::uri_of(const Path& file) const {
  return uris_.contains(file) ? uris_.at(file) : to_uri(file);
}

}  // namespace edipc::lsp
