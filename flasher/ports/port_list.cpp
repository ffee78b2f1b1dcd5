#include "flasher/ports/port_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "support/error.h"
#include "support/text.h"

namespace edipc {
namespace {

/// FTDI's driver ends the serial number with the channel's letter, or one that Windows made up with
/// the channel's number.
void read_ftdi_serial(std::string_view field, PortInfo& port) {
  if (field.empty()) return;
  port.serial = field.substr(0, field.size() - 1);
  const char last = field.back();
  if (last >= 'A' && last <= 'Z') port.channel = last;
  if (last >= '1' && last <= '9') port.channel = static_cast<char>('A' + last - '1');
}

/// What follows `usb:`, in lower case.
struct UsbName {
  std::string adapter;
  std::optional<char> channel{};

  [[nodiscard]] bool matches(const PortInfo& port) const {
    if (port.usb_id.empty() || channel.value_or(port.channel) != port.channel) return false;
    return port.usb_id == adapter || to_lower(port.serial) == adapter ||
           to_lower(port.product).find(adapter) != std::string::npos;
  }
};

UsbName read_usb_name(const std::string& text) {
  constexpr std::string_view kOption = ",channel=";
  const std::size_t at = text.find(kOption);
  if (at == std::string::npos) return {text};
  const std::string letter = to_upper(text.substr(at + kOption.size()));
  if (letter.size() != 1 || letter[0] < 'A' || letter[0] > 'Z') {
    throw UsageError(fmt::format("'{}' is no channel", printable(letter)),
                     "give the letter that `edipc ports` shows, as in channel=B");
  }
  return {text.substr(0, at), letter[0]};
}

}  // namespace

void read_instance_id(std::string_view id, PortInfo& port) {
  const std::string upper = to_upper(id);
  const std::size_t vendor = upper.find("VID_");
  const std::size_t product = upper.find("PID_");
  if (vendor == std::string::npos || product == std::string::npos) return;
  port.usb_id = to_lower(fmt::format("{}:{}", id.substr(vendor + 4, 4), id.substr(product + 4, 4)));
  const std::vector<std::string_view> parts = split(id, '\\');
  if (upper.starts_with("FTDIBUS\\")) {
    const std::vector<std::string_view> fields = split(parts[1], '+');
    if (fields.size() == 3) read_ftdi_serial(fields[2], port);
  } else if (parts.size() == 3) {
    port.serial = parts[2];
  }
  if (const std::size_t at = upper.find("&MI_"); at != std::string::npos) {
    const int number = parse_number('$' + upper.substr(at + 4, 2)).value_or(0);
    port.channel = static_cast<char>('A' + std::min(number, 'Z' - 'A'));
  }
  // Windows makes one up, with ampersands, for a device that has none.
  if (port.serial.find('&') != std::string::npos) port.serial.clear();
}

bool shares_adapter(const PortInfo& port, const std::vector<PortInfo>& all) {
  return !port.usb_id.empty() && std::ranges::any_of(all, [&](const PortInfo& other) {
    return other.usb_id == port.usb_id && other.serial == port.serial &&
           other.channel != port.channel;
  });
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
  const UsbName wanted = read_usb_name(lower.substr(4));
  const std::vector<PortInfo> ports = list_ports(sysfs);
  std::vector<std::string> matches;
  bool has_channels = false;
  for (const PortInfo& port : ports) {
    if (!wanted.matches(port)) continue;
    matches.push_back(port.path);
    has_channels = has_channels || (!wanted.channel && shares_adapter(port, ports));
  }
  if (matches.size() == 1) return matches[0];
  if (matches.empty())
    throw LinkError(fmt::format("no USB adapter matches '{}'", name),
                    "`edipc ports` lists the ports");
  std::string remedy = "choose one by its serial number";
  if (has_channels) remedy = fmt::format("name its channel too, as in \"{},channel=A\"", name);
  throw LinkError(fmt::format("'{}' matches {}", name, join_words(matches)), remedy);
}

}  // namespace edipc
