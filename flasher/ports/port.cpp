#include "flasher/ports/port.h"

#include <fmt/core.h>

#include <thread>

#include "flasher/ports/port_list.h"
#include "support/error.h"
#include "support/text.h"

namespace edipc {

void Port::sleep(Duration time) { std::this_thread::sleep_for(time); }

void refuse_port(const std::string& path, int error_number) {
  if (error_number == EBUSY || error_number == EWOULDBLOCK) {
    throw LinkError(fmt::format("port busy: another program has {} open", path),
                    fmt::format("close the terminal or flasher that uses it{}",
                                kOnWindows ? "" : ", or stop ModemManager"));
  }
  if (error_number == EACCES || error_number == EPERM) {
    throw LinkError(
        fmt::format("no permission to open {}", path),
        "join the group that owns it, as in `sudo usermod -aG dialout $USER`, and log in again");
  }
  const std::string cause =
      error_number == ENOTTY ? "it is not a port" : std::generic_category().message(error_number);
  throw LinkError(fmt::format("cannot open {}: {}", path, cause), "`edipc ports` lists the ports");
}

void refuse_stalled_port() {
  throw LinkError("the port takes no more bytes",
                  "check the display's RTS line to our CTS; without one, give --no-rtscts");
}

void refuse_lost_port(const std::string& cause) {
  throw BrokenLink(fmt::format("the connection was lost: {}", cause),
                   "check the cable and the adapter");
}

void blame_other_users(const Port& port, const BrokenLink& error) {
  const std::vector<std::string> users = port.other_users();
  if (users.empty()) throw error;
  throw LinkError(
      fmt::format("another program has the port open, and may take the display's answers: {}",
                  join_words(users)),
      "close it, then try again");
}

bool names_spi_or_i2c(const std::string& name) {
  const std::string file = Path(std::string(split(name, ',')[0])).filename().string();
  const bool is_server = name.find("://") != std::string::npos;
  return !is_server && (file.starts_with("spidev") || file.starts_with("i2c-"));
}

std::unique_ptr<Port> open_port(const std::string& given) {
  const std::string name = choose_port(given);
  const bool telnet = name.starts_with("rfc2217://");
  if (telnet || name.starts_with("tcp://")) {
    const std::size_t start = name.find("://") + 3;
    const std::size_t colon = name.rfind(':');
    if (colon <= start || colon + 1 == name.size()) {
      throw UsageError(fmt::format("'{}' lacks a host or a port number", name),
                       fmt::format("write {}host:port", name.substr(0, start)));
    }
    std::string host = name.substr(start, colon - start);
    if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
    std::unique_ptr<Port> socket = open_tcp_port(host, name.substr(colon + 1));
    if (telnet) return open_rfc2217_port(std::move(socket));
    return open_raw_port(std::move(socket));
  }
  return open_local_port(name);
}

}  // namespace edipc
