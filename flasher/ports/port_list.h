// Lists ports, and finds one by its name.
#pragma once

#include <string>
#include <vector>

#include "support/files.h"

namespace edipc {

struct PortInfo {
  std::string path{};
  /// For a USB adapter: "0403:6001", its serial number and its names.
  std::string usb_id{};
  std::string serial{};
  std::string product{};
  std::string maker{};
};

/// Serial ports, then SPI and I2C buses.
std::vector<PortInfo> list_ports(const Path& sysfs = "/sys");

/// The path of `usb:VID:PID`, `usb:SERIAL`, `usb:PRODUCT` or `COMn`. Any other name is a path
/// already. Throws LinkError unless exactly one port matches.
std::string choose_port(const std::string& name, const Path& sysfs = "/sys");

}  // namespace edipc
