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
    message.contains("id") ? answer(message["id"], method, parameters)
                           : take_notice(method, parameters);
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
  if (method == "shutdown") phase_ = Phase::kShutDown;
  const std::optional<Json> result = first                  ? initialize(parameters)
                                     : method == "shutdown" ? std::optional(Json())
                                                            : requests_.answer(method, parameters);
  if (!result) return fail(id, kMethodNotFound, "unknown method");
  send_({{"jsonrpc", "2.0"}, {"id", id}, {"result", *result}});
}

Json Server::initialize(const Json& parameters) {
  add_roots(member_at(parameters, "/workspaceFolders"));
  if (const Json root = member_at(parameters, "/rootUri"); root.is_string())
    workspace_.add_root(from_uri(root.get<std::string>()));
  // Neovim takes Markdown, but would show a picture as its text.
  const Json formats = member_at(parameters, "/capabilities/textDocument/hover/contentFormat");
  if (member_at(parameters, "/clientInfo/name") == "Neovim" ||
      (formats.is_array() &&
       std::find(formats.begin(), formats.end(), "markdown") == formats.end()))
    requests_.show_no_pictures();
  phase_ = Phase::kRunning;
  return capabilities();
}

void Server::add_roots(const Json& folders) {
  for (const Json& folder : folders)
    workspace_.add_root(from_uri(folder.at("uri").get<std::string>()));
}

void Server::take_notice(const std::string& method, const Json& parameters) {
  exited_ = method == "exit";
  if (phase_ != Phase::kRunning ||
      (!method.starts_with("textDocument/did") && !method.starts_with("workspace/did")))
    return;
  stale_ = true;
  if (method != "textDocument/didChange") workspace_.forget_searches();
  add_roots(member_at(parameters, "/event/added"));
  if (!method.starts_with("textDocument/")) return;
  const Path file = requests_.document_of(parameters);
  if (method.ends_with("didOpen"))
    workspace_.set_text(file, parameters.at("textDocument").at("text").get<std::string>());
  if (method.ends_with("didClose")) workspace_.set_text(file, std::nullopt);
  for (const Json& change : parameters.value("contentChanges", Json::array()))
    workspace_.set_text(file, change.at("text").get<std::string>());
  published_.insert(workspace_.canonical(file));
}

void Server::catch_up() {
  if (!std::exchange(stale_, false) || exited_) return;
  workspace_.rebuild();
  publish_diagnostics();
}

void Server::publish_diagnostics() {
  std::map<Path, Json> lists;
  for (const Path& file : std::exchange(published_, {})) lists[file] = Json::array();
  const auto add = [&](const Diagnostic& d, const Path& otherwise) {
    const bool placed = !d.location.file.empty() && !d.location.file.starts_with('<');
    const Path file = placed ? workspace_.canonical(d.location.file) : otherwise;
    Json entry = {
        {"range", requests_.range_of(placed ? d.location : SourceLocation())},
        {"severity", 3 - static_cast<int>(d.severity)},
        {"source", "edipc"},
        {"message", d.remedy.empty() ? d.message : fmt::format("{}\n{}", d.message, d.remedy)}};
    if (!d.name.empty()) entry["code"] = d.name;
    Json& list = lists[file];
    if (std::find(list.begin(), list.end(), entry) == list.end()) list.push_back(entry);
    published_.insert(file);
  };
  for (const auto& [source, project] : workspace_.projects()) {
    for (const Diagnostic& diagnostic : project.compilation.diagnostics) add(diagnostic, source);
  }
  for (const auto& [file, text] : workspace_.open_files()) {
    if (workspace_.project_of(file) == nullptr)
      add({Severity::kNote, "no project in the workspace includes this file, so it is not checked",
           "open the .kmc that does"},
          file);
  }
  for (const auto& [file, list] : lists) {
    send_({{"jsonrpc", "2.0"},
           {"method", "textDocument/publishDiagnostics"},
           {"params", {{"uri", requests_.uri_of(file)}, {"diagnostics", list}}}});
  }
}

}  // namespace edipc::lsp
