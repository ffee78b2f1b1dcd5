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
  /// Which of its adapter's ports it is, from 'A' on.
  char channel = 'A';
  /// An FTDI adapter's latency timer where edipc cannot lower it, which is on Windows; else 0.
  int latency_milliseconds = 0;
};

/// Serial ports, then SPI and I2C buses. Windows has no use for `sysfs`.
std::vector<PortInfo> list_ports(const Path& sysfs = "/sys");

/// The system's name for COM1 and its like.
std::string name_of_com_port(int number);

/// Takes the USB id, the serial number and the channel from a Windows device instance id, such as
/// USB\VID_10C4&PID_EA60\0001. Any other kind leaves the port as it is.
void read_instance_id(std::string_view id, PortInfo& port);

/// Whether it is one of several ports on an adapter, so that its name needs the channel.
bool shares_adapter(const PortInfo& port, const std::vector<PortInfo>& all);

/// How to lower the port's latency; empty if there is no need.
std::string latency_hint(const PortInfo& port);

/// The path of `COMn`, or of `usb:VID:PID`, `usb:SERIAL` or `usb:PRODUCT`, each perhaps with
/// `,channel=B`. Any other name is a path already. Throws LinkError unless exactly one port
/// matches.
std::string choose_port(const std::string& name, const Path& sysfs = "/sys");

}  // namespace edipc
