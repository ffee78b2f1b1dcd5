#include <fmt/core.h>

#include <algorithm>

#include "flasher/ports/port_list.h"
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
  // Some adapters have a USB interface for each channel, and others number the ports of one.
  int channel = parse_int(attribute(device, "port_number")).value_or(0);
  for (Path folder = fs::canonical(device, error); folder.has_relative_path();
       folder = folder.parent_path()) {
    channel += parse_number('$' + attribute(folder, "bInterfaceNumber")).value_or(0);
    const std::string vendor = attribute(folder, "idVendor");
    if (vendor.empty()) continue;
    port = {port.path, fmt::format("{}:{}", vendor, attribute(folder, "idProduct")),
            attribute(folder, "serial"), attribute(folder, "product"),
            attribute(folder, "manufacturer")};
    port.channel = static_cast<char>('A' + std::clamp(channel, 0, 'Z' - 'A'));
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
      PortInfo port{(Path("/dev") / entry.filename()).string()};
      add_usb_identity(port, entry / "device");
      ports.push_back(port);
    }
  }
  return ports;
}

std::string name_of_com_port(int number) { return fmt::format("/dev/ttyS{}", number - 1); }

}  // namespace edipc
