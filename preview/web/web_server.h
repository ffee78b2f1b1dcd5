// What the live page needs of an HTTP server.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace edipc {

using WebParameters = std::multimap<std::string, std::string>;

struct WebContent {
  std::string page;
  /// Gives JSON, and may wait until there is something new.
  std::function<std::string(const WebParameters&)> state;
  /// These two give JSON too, or nothing if the request makes no sense.
  std::function<std::optional<std::string>(const WebParameters&)> event;
  std::function<std::optional<std::string>(const WebParameters&)> dot;
};

/// Serves `/`, `/state`, `/dot` and `/event` on loopback, and nothing else, until it is destroyed.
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
