#include "flasher/ports/port_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

namespace fs = std::filesystem;

std::string attribute(const Path& folder, const char* name) try {
  const Bytes content = read_file(folder / name);
  return std::string(trim(as_text(content)));
} catch (const InputError&) {
  return {};
}

std::vector<Path> entries_of(const Path& folder) {
  std::error_code error;
  std::vector<Path> entries{fs::directory_iterator(folder, error), fs::directory_iterator()};
  std::ranges::sort(entries, {},
                    [](const Path& path) { return std::pair(path.string().size(), path); });
  return entries;
}

void add_usb_identity(PortInfo& port, const Path& device) {
  std::error_code error;
  for (Path folder = fs::canonical(device, error); folder.has_relative_path();
       folder = folder.parent_path()) {
    const std::string vendor = attribute(folder, "idVendor");
    if (vendor.empty()) continue;
    port = {port.path, fmt::format("{}:{}", vendor, attribute(folder, "idProduct")),
            attribute(folder, "serial"), attribute(folder, "product"),
            attribute(folder, "manufacturer")};
    return;
  }
}

}  // namespace

std::vector<PortInfo> list_ports(const Path& sysfs) {
  std::vector<PortInfo> ports;
  for (const char* group : {"tty", "spidev", "i2c-dev"}) {
    for (const Path& entry : entries_of(sysfs / "class" / group)) {
      std::error_code error;
      // Type 0 is a slot for a UART that is not fitted.
      if (!fs::exists(entry / "device", error) || attribute(entry, "type") == "0") continue;
      add_usb_identity(ports.emplace_back(PortInfo{(Path("/dev") / entry.filename()).string()}),
                       entry / "device");
    }
  }
  return ports;
}

std::string choose_port(const std::string& name, const Path& sysfs) {
  const std::string lower = to_lower(name);
  if (const auto number = lower.starts_with("com") ? parse_int(lower.substr(3)) : std::nullopt) {
    const char* mapped = std::getenv(fmt::format("EDIPC_COM{}", *number).c_str());
    return mapped != nullptr ? mapped : fmt::format("/dev/ttyS{}", *number - 1);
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
