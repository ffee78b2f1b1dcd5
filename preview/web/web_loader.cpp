// The HTTP library brings OpenSSL and three compressors with it. As a module they are loaded only
// for `simulate --web`, and cost the other commands no start-up time.
#include <fmt/core.h>

#include "preview/web/web_server.h"
#include "support/error.h"
#include "support/files.h"
#include "support/os/process.h"

namespace edipc {

std::unique_ptr<WebServer> start_web_server(int port, const WebContent& content) {
  std::error_code error;
  const Path folder = os::program_file().parent_path();
  const Path beside = folder / EDIPC_WEB_MODULE;
  const Path module = std::filesystem::exists(beside, error)
                          ? beside
                          : folder / EDIPC_MODULE_FOLDER / EDIPC_WEB_MODULE;
  void* entry = nullptr;
  try {
    entry = os::load_function(module, "edipc_new_web_server");
  } catch (const LinkError& cause) {
    throw LinkError(fmt::format("cannot load the web server: {}", cause.what()),
                    "keep " EDIPC_WEB_MODULE " beside the program, or install edipc");
  }
  std::unique_ptr<WebServer> server(
      reinterpret_cast<decltype(&edipc_new_web_server)>(entry)(port, content));
  if (server->port() < 0)
    throw LinkError(fmt::format("cannot serve the page on port {}", port),
                    "choose another --web-port");
  return server;
}

}  // namespace edipc
