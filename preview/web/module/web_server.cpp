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

class HttpServer final : public WebServer {
 public:
  HttpServer(int port, const WebContent& content) {
    // Each open page holds a thread while it waits for news.
    server_.new_task_queue = [] { return new httplib::ThreadPool(24); };
    server_.set_default_headers({{"Content-Security-Policy", kPolicy},
                                 {"X-Content-Type-Options", "nosniff"},
                                 {"Cache-Control", "no-store"}});
    server_.set_tcp_nodelay(true).set_keep_alive_timeout(1).set_payload_max_length(4096);
    // Not the library's SO_REUSEPORT, with which two servers would share one port.
    server_.set_socket_options([](socket_t socket) {
      const int on = 1;
      ::setsockopt(socket, SOL_SOCKET, kPortIsOurs, reinterpret_cast<const char*>(&on), sizeof on);
    });
    server_.set_pre_routing_handler([this](const Request& request, Response& response) {
      if (is_ours(request)) return httplib::Server::HandlerResponse::Unhandled;
      response.status = kForbidden;
      return httplib::Server::HandlerResponse::Handled;
    });
    server_.Get("/", [content](const Request& /*request*/, Response& response) {
      response.set_content(content.page, "text/html; charset=utf-8");
    });
    // With a charset, the library does not spend 100 ms on compressing it.
    server_.Get("/state", [content](const Request& request, Response& response) {
      response.set_content(content.state(request.params), "application/json; charset=utf-8");
    });
    const auto answering = [](const auto& handler) {
      return [handler](const Request& request, Response& response) {
        const std::optional<std::string> answer = handler(request.params);
        if (answer) response.set_content(*answer, "application/json; charset=utf-8");
        if (!answer) response.status = kBadRequest;
      };
    };
    server_.Post("/event", answering(content.event));
    server_.Get("/dot", answering(content.dot));
    constexpr const char* kLoopback = "127.0.0.1";
    port_ = port == 0                               ? server_.bind_to_any_port(kLoopback)
            : server_.bind_to_port(kLoopback, port) ? port
                                                    : -1;
    if (port_ < 0) return;
    thread_ = std::jthread([this] { server_.listen_after_bind(); });
    // Until then, stop() would do nothing.
    while (!server_.is_running()) std::this_thread::yield();
  }
  ~HttpServer() override { server_.stop(); }

  [[nodiscard]] int port() const override { return port_; }

 private:
  // Another Host means a name that was pointed at loopback, and another Origin a foreign page.
  [[nodiscard]] bool is_ours(const Request& request) const {
    const std::string host = request.get_header_value("Host");
    const std::string port = ':' + std::to_string(port_);
    return (host == "127.0.0.1" + port || host == "localhost" + port) &&
           (!request.has_header("Origin") ||
            request.get_header_value("Origin") == "http://" + host);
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
