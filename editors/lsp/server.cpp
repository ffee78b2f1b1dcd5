#include "editors/lsp/server.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "project/reports/uri.h"
#include "support/error.h"
#include "support/version.h"

namespace edipc::lsp {
namespace {

constexpr int kParseError = -32700;
constexpr int kInvalidRequest = -32600;
constexpr int kMethodNotFound = -32601;
constexpr int kInvalidParameters = -32602;
constexpr int kNotInitialized = -32002;
constexpr int kRequestFailed = -32803;
constexpr int kFullText = 1;

Json capabilities() {
  Json all = {{"hoverProvider", true},
              {"definitionProvider", true},
              {"referencesProvider", true},
              {"documentSymbolProvider", true},
              {"colorProvider", true}};
  all["renameProvider"]["prepareProvider"] = true;
  all["textDocumentSync"] = {{"openClose", true}, {"change", kFullText}, {"save", true}};
  all["completionProvider"]["triggerCharacters"] = Json::array({"#", "<", "\\", "/"});
  all["signatureHelpProvider"]["triggerCharacters"] = Json::array({" ", ",", "("});
  all["workspace"]["workspaceFolders"] = {{"supported", true}, {"changeNotifications", true}};
  return {{"capabilities", all}, {"serverInfo", {{"name", "edipc"}, {"version", version()}}}};
}

Json member_at(const Json& json, const char* path) {
  const Json::json_pointer pointer(path);
  return json.contains(pointer) ? json.at(pointer) : Json();
}

/// Its own place, or for one in a built-in template, the use that led there.
SourceLocation place_for_editor(const Diagnostic& diagnostic) {
  if (is_in_a_file(diagnostic.location)) return diagnostic.location;
  for (const UseSite& use : diagnostic.uses) {
    if (is_in_a_file(use.location)) return use.location;
  }
  return {};
}

int protocol_severity(Severity severity) {
  constexpr std::array kOfNoteWarningAndError{3, 2, 1};
  return kOfNoteWarningAndError[static_cast<int>(severity)];
}

}  // namespace

void Server::fail(const Json& id, int code, std::string_view cause) {
  send_({{"jsonrpc", "2.0"}, {"id", id}, {"error", {{"code", code}, {"message", cause}}}});
}

void Server::handle(std::string_view text) {
  const Json message = Json::parse(text, nullptr, false);
  if (!message.is_object())
    return fail(nullptr, message.is_discarded() ? kParseError : kInvalidRequest,
                "the message is not a JSON object");
  if (!message.contains("method")) return;
  try {
    const std::string method = message["method"];
    const Json parameters = message.value("params", Json::object());
    if (message.contains("id")) {
      answer(message["id"], method, parameters);
    } else {
      take_notice(method, parameters);
    }
  } catch (const Json::exception& error) {
    if (message.contains("id")) fail(message["id"], kInvalidParameters, error.what());
  } catch (const std::runtime_error& error) {
    if (message.contains("id")) fail(message["id"], kRequestFailed, error.what());
  }
}

void Server::answer(const Json& id, const std::string& method, const Json& parameters) {
  const bool first = method == "initialize";
  if (phase_ == Phase::kNew && !first)
    return fail(id, kNotInitialized, "initialize must come first");
  if (phase_ == Phase::kShutDown) return fail(id, kInvalidRequest, "the server is shut down");
  if (phase_ == Phase::kRunning && first)
    return fail(id, kInvalidRequest, "the server is initialized already");
  catch_up();
  std::optional<Json> result;
  if (first) {
    result = initialize(parameters);
  } else if (method == "shutdown") {
    phase_ = Phase::kShutDown;
    result = Json();
  } else {
    result = requests_.answer(method, parameters);
  }
  if (!result) return fail(id, kMethodNotFound, "unknown method");
  send_({{"jsonrpc", "2.0"}, {"id", id}, {"result", *result}});
}

Json Server::initialize(const Json& parameters) {
  if (const Json root = member_at(parameters, "/rootUri"); root.is_string())
    names_.add_root(root.get<std::string>());
  change_roots(member_at(parameters, "/workspaceFolders"), Json());
  // Neovim takes Markdown, but would show a picture as its text.
  const Json formats = member_at(parameters, "/capabilities/textDocument/hover/contentFormat");
  if (member_at(parameters, "/clientInfo/name") == "Neovim" ||
      (formats.is_array() &&
       std::find(formats.begin(), formats.end(), "markdown") == formats.end()))
    requests_.show_no_pictures();
  phase_ = Phase::kRunning;
  return capabilities();
}

void Server::change_roots(const Json& added, const Json& removed) {
  for (const Json& folder : removed) names_.remove_root(folder.at("uri").get<std::string>());
  for (const Json& folder : added) names_.add_root(folder.at("uri").get<std::string>());
  workspace_.set_roots(names_.roots());
}

void Server::set_document(const std::string& uri, std::string text) {
  names_.open(uri);
  workspace_.set_text(from_uri(uri), text);
  documents_[uri] = std::move(text);
  published_.insert(uri);
}

void Server::close_document(const std::string& uri) {
  names_.close(uri);
  documents_.erase(uri);
  const Path file = from_uri(uri);
  workspace_.set_text(file, std::nullopt);
  // It may still be open under another name.
  for (const std::string& other : names_.open_uris(workspace_.canonical(file)))
    workspace_.set_text(from_uri(other), documents_.at(other));
}

void Server::take_notice(const std::string& method, const Json& parameters) {
  exited_ = method == "exit";
  const bool of_document = method.starts_with("textDocument/did");
  if (phase_ != Phase::kRunning || (!of_document && !method.starts_with("workspace/did"))) return;
  stale_ = true;
  if (method != "textDocument/didChange") workspace_.forget_searches();
  if (method == "workspace/didChangeWorkspaceFolders")
    change_roots(member_at(parameters, "/event/added"), member_at(parameters, "/event/removed"));
  if (!of_document) return;
  const Json& document = parameters.at("textDocument");
  const std::string uri = document.at("uri");
  if (method.ends_with("didOpen")) set_document(uri, document.at("text").get<std::string>());
  if (method.ends_with("didClose")) close_document(uri);
  for (const Json& change : parameters.value("contentChanges", Json::array()))
    set_document(uri, change.at("text").get<std::string>());
}

void Server::catch_up() {
  if (!std::exchange(stale_, false) || exited_) return;
  workspace_.rebuild();
  publish_diagnostics();
}

Json Server::diagnostic_json(const Diagnostic& diagnostic, const SourceLocation& place) {
  std::string message = diagnostic.message;
  if (!diagnostic.remedy.empty()) message += '\n' + diagnostic.remedy;
  Json entry = {{"range", requests_.range_of(place)},
                {"severity", protocol_severity(diagnostic.severity)},
                {"source", "edipc"},
                {"message", message}};
  if (!diagnostic.name.empty()) entry["code"] = diagnostic.name;
  for (const UseSite& use : diagnostic.uses) {
    if (!is_in_a_file(use.location)) continue;
    const Json related = {{"location", requests_.location_of(use.location)}, {"message", use.text}};
    entry["relatedInformation"].push_back(related);
  }
  return entry;
}

void Server::publish_diagnostics() {
  std::map<std::string, Json> lists;
  const auto add = [&](const Diagnostic& diagnostic, const Path& otherwise) {
    const SourceLocation place = place_for_editor(diagnostic);
    const Path file = is_in_a_file(place) ? Path(place.file) : otherwise;
    const Json entry = diagnostic_json(diagnostic, place);
    for (const std::string& uri : names_.uris_of(workspace_.canonical(file), file)) {
      Json& list = lists[uri];
      if (std::find(list.begin(), list.end(), entry) == list.end()) list.push_back(entry);
    }
  };
  for (const auto& [source, project] : workspace_.projects()) {
    for (const Diagnostic& diagnostic : project.compilation.diagnostics) add(diagnostic, source);
  }
  const Diagnostic unchecked{Severity::kNote,
                             "no project in the workspace includes this file, so it is not checked",
                             "open the .kmc that does"};
  for (const auto& [file, text] : workspace_.open_files()) {
    if (workspace_.project_of(file) == nullptr) add(unchecked, file);
  }

  const auto publish = [this](const std::string& uri, const Json& list) {
    send_({{"jsonrpc", "2.0"},
           {"method", "textDocument/publishDiagnostics"},
           {"params", {{"uri", uri}, {"diagnostics", list}}}});
  };
  // The empty lists go first, since an editor may take two spellings for one file after all.
  for (const std::string& uri : std::exchange(published_, {})) {
    if (!lists.contains(uri)) publish(uri, Json::array());
  }
  for (const auto& [uri, list] : lists) {
    publish(uri, list);
    published_.insert(uri);
  }
}

}  // namespace edipc::lsp
