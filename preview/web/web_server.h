// What the live page needs of an HTTP server.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace edipc {

using WebParameters = std::multimap<std::string, std::string>;

struct WebAnswer {
  /// JSON; or for a request that makes no sense, why not.
  std::string text;
  bool refused = false;
};

struct WebContent {
  std::string page;
  /// Gives JSON, and may wait until there is something new.
  std::function<std::string(const WebParameters&)> state;
  std::function<WebAnswer(const WebParameters&)> event;
  std::function<WebAnswer(const WebParameters&)> dot;
};

/// Serves `/`, `/state`, `/dot` and `/event` on loopback, and nothing else, until it is destroyed.
/// Each refusal says why, in plain text.
class WebServer {
 public:
  virtual ~WebServer() = default;
  /// Below 0 if it could not listen.
  [[nodiscard]] virtual int port() const = 0;
};

/// Port 0 takes a free one. Throws LinkError.
std::unique_ptr<WebServer> start_web_server(int port, const WebContent& content);

/// The one entry of the module edipc-web.
extern "C" WebServer* edipc_new_web_server(int port, const WebContent& content);

}  // namespace edipc
