// A distribution's HTTP library brings OpenSSL and three compressors with it. As a module they are
// loaded only for `simulate --web`, and cost the other commands no start-up time.
#include <fmt/core.h>

#include "preview/web/web_server.h"
#include "support/error.h"
#include "support/files.h"
#include "support/os/disk.h"
#include "support/os/modules.h"

namespace edipc {
namespace {

using NewWebServer = decltype(&edipc_new_web_server);

NewWebServer web_server_entry() {
#ifdef EDIPC_BUNDLED
  return edipc_new_web_server;
#else
  const Path folder = os::program_file().parent_path();
  const Path beside = folder / EDIPC_WEB_MODULE;
  const Path module = os::exists(beside) ? beside : folder / EDIPC_MODULE_FOLDER / EDIPC_WEB_MODULE;
  try {
    return reinterpret_cast<NewWebServer>(os::load_function(module, "edipc_new_web_server"));
  } catch (const LinkError& cause) {
    throw LinkError(fmt::format("cannot load the web server: {}", cause.what()),
                    "keep " EDIPC_WEB_MODULE " beside the program, or install edipc");
  }
#endif
}

}  // namespace

std::unique_ptr<WebServer> start_web_server(int port, const WebContent& content) {
  std::unique_ptr<WebServer> server(web_server_entry()(port, content));
  if (server->port() < 0)
    throw LinkError(fmt::format("cannot serve the page on port {}", port),
                    "choose another --web-port");
  return server;
}

}  // namespace edipc
