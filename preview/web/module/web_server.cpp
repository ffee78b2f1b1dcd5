#include "preview/web/web_server.h"

#include <httplib.h>

#include <thread>

namespace edipc {
namespace {

using httplib::Request;
using httplib::Response;

#ifdef _WIN32
constexpr int kPortIsOurs = SO_EXCLUSIVEADDRUSE;
#else
constexpr int kPortIsOurs = SO_REUSEADDR;
#endif

constexpr int kBadRequest = 400;
constexpr int kForbidden = 403;
constexpr const char* kPolicy =
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

constexpr int kNotFound = 404;
constexpr int kTooLarge = 413;
constexpr std::size_t kLongestRequest = 4096;
constexpr const char* kLoopback = "127.0.0.1";
// With a charset, the library does not spend 100 ms on compressing it.
constexpr const char* kJsonType = "application/json; charset=utf-8";

void refuse(Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content("edipc refuses this request. " + reason + '\n', "text/plain; charset=utf-8");
}

/// For the refusals of the library, which come without a word.
void explain_refusal(const Request& /*request*/, Response& response) {
  if (!response.body.empty()) return;
  std::string reason = "It is not one that the live page makes. Load the page again.";
  if (response.status == kNotFound)
    reason = "It serves the live page at /, and no files. Take the rest off the address.";
  if (response.status == kTooLarge) {
    reason = "It is longer than " + std::to_string(kLongestRequest) +
             " bytes. Send a long command with `edipc send`.";
  }
  refuse(response, response.status, reason);
}

httplib::Server::Handler answering(const std::function<WebAnswer(const WebParameters&)>& handler) {
  return [handler](const Request& request, Response& response) {
    const WebAnswer answer = handler(request.params);
    if (answer.refused) {
      refuse(response, kBadRequest, "It makes no sense: " + answer.text + ". Load the page again.");
    } else {
      response.set_content(answer.text, kJsonType);
    }
  };
}

// Not the library's SO_REUSEPORT, with which two servers would share one port.
void keep_port_to_ourselves(socket_t socket) {
  const int on = 1;
  ::setsockopt(socket, SOL_SOCKET, kPortIsOurs, reinterpret_cast<const char*>(&on), sizeof on);
}

class HttpServer final : public WebServer {
 public:
  HttpServer(int port, const WebContent& content) {
    // Each open page holds a thread while it waits for news.
    server_.new_task_queue = [] { return new httplib::ThreadPool(24); };
    server_.set_default_headers({{"Content-Security-Policy", kPolicy},
                                 {"X-Content-Type-Options", "nosniff"},
                                 {"Cache-Control", "no-store"}});
    server_.set_tcp_nodelay(true);
    server_.set_keep_alive_timeout(1);
    server_.set_payload_max_length(kLongestRequest);
    server_.set_socket_options(keep_port_to_ourselves);
    server_.set_error_handler(httplib::Server::Handler(explain_refusal));
    server_.set_pre_routing_handler([this](const Request& request, Response& response) {
      const std::string objection = objection_to(request);
      if (objection.empty()) return httplib::Server::HandlerResponse::Unhandled;
      refuse(response, kForbidden, objection);
      return httplib::Server::HandlerResponse::Handled;
    });
    server_.Get("/", [content](const Request& /*request*/, Response& response) {
      response.set_content(content.page, "text/html; charset=utf-8");
    });
    server_.Get("/state", [content](const Request& request, Response& response) {
      response.set_content(content.state(request.params), kJsonType);
    });
    server_.Post("/event", answering(content.event));
    server_.Get("/dot", answering(content.dot));
    if (port == 0) {
      port_ = server_.bind_to_any_port(kLoopback);
    } else if (server_.bind_to_port(kLoopback, port)) {
      port_ = port;
    }
    if (port_ < 0) return;
    thread_ = std::jthread([this] { server_.listen_after_bind(); });
    // Until then, stop() would do nothing.
    while (!server_.is_running()) std::this_thread::yield();
  }
  ~HttpServer() override { server_.stop(); }

  [[nodiscard]] int port() const override { return port_; }

 private:
  /// Empty if there is none. Another Host may be a name that a foreign site has pointed at
  /// loopback, and another Origin is a foreign page.
  [[nodiscard]] std::string objection_to(const Request& request) const {
    const std::string host = request.get_header_value("Host");
    const std::size_t colon = host.rfind(':');
    const std::string name = host.substr(0, colon);
    const std::string asked_port = colon != std::string::npos ? host.substr(colon + 1) : "80";
    const std::string own_port = std::to_string(port_);
    const std::string address = "http://127.0.0.1:" + own_port + '/';
    if (name != kLoopback && name != "localhost") {
      return "It is addressed to '" + host +
             "', and the page answers only as 127.0.0.1 or localhost, so that no other site can "
             "drive the display. Open " +
             address + " on the computer that edipc runs on, or forward port " + own_port +
             " to the same port of yours.";
    }
    if (asked_port != own_port) {
      return "It is addressed to port " + asked_port + ", but edipc listens on port " + own_port +
             ", as happens when a port is forwarded under another number. Forward it under the "
             "same number and open " +
             address + ", or start edipc with --web-port " + asked_port + " and forward that port.";
    }
    const std::string origin = request.get_header_value("Origin");
    if (request.has_header("Origin") && origin != "http://" + host) {
      return "It comes from a page of '" + origin +
             "', and only the live page itself may drive the display. Open " + address +
             " in a tab of its own.";
    }
    return "";
  }

  httplib::Server server_;
  int port_ = -1;
  std::jthread thread_;
};

}  // namespace

WebServer* edipc_new_web_server(int port, const WebContent& content) {
  return new HttpServer(port, content);
}

}  // namespace edipc
