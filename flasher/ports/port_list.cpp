#include "flasher/ports/port_list.h"

#include <fmt/core.h>

#include <cstdlib>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
void read_instance_id(std::string_view id, PortInfo& port) {
  const std::string upper = to_upper(id);
  const std::size_t vendor = upper.find("VID_");
  const std::size_t product = upper.find("PID_");
  if (vendor == std::string::npos || product == std::string::npos) return;
  port.usb_id = to_lower(fmt::format("{}:{}", id.substr(vendor + 4, 4), id.substr(product + 4, 4)));
  const std::vector<std::string_view> parts = split(id, '\\');
  if (upper.starts_with("FTDIBUS\\")) {
    // The driver adds a letter for the chip's channel.
    const std::vector<std::string_view> fields = split(parts[1], '+');
    if (fields.size() == 3 && !fields[2].empty())
      port.serial = fields[2].substr(0, fields[2].size() - 1);
  } else if (parts.size() == 3) {
    port.serial = parts[2];
  }
  // Windows makes one up, with ampersands, for a device that has none.
  if (port.serial.find('&') != std::string::npos) port.serial.clear();
}

std::string latency_hint(const PortInfo& port) {
  constexpr int kHarmlessMilliseconds = 2;
  if (port.latency_milliseconds <= kHarmlessMilliseconds) return {};
  return fmt::format(
      "the FTDI adapter at {} holds each answer back for up to {} ms, which slows flashing; in "
      "Device Manager, set its Port Settings > Advanced > Latency Timer to 1",
      port.path, port.latency_milliseconds);
}

std::string choose_port(const std::string& name, const Path& sysfs) {
  const std::string lower = to_lower(name);
  if (const auto number = lower.starts_with("com") ? parse_int(lower.substr(3)) : std::nullopt) {
    const char* mapped = std::getenv(fmt::format("EDIPC_COM{}", *number).c_str());
    return mapped != nullptr ? mapped : name_of_com_port(*number);
  }
  if (!lower.starts_with("usb:")) return name;
  const std::string wanted = lower.substr(4);
  std::vector<std::string> matches;
  for (const PortInfo& port : list_ports(sysfs)) {
    const bool by_product = to_lower(port.product).find(wanted) != std::string::npos;
    if (!port.usb_id.empty() &&
        (port.usb_id == wanted || to_lower(port.serial) == wanted || by_product)) {
      matches.push_back(port.path);
    }
  }
  if (matches.size() == 1) return matches[0];
  if (matches.empty())
    throw LinkError(fmt::format("no USB adapter matches '{}'", name),
                    "`edipc ports` lists the ports");
  throw LinkError(fmt::format("'{}' matches {}", name, join_words(matches)),
                  "choose one by its serial number");
}

}  // namespace edipc
