#include "support/os/win32.h"
// These need windows.h first.
#include <cfgmgr32.h>
#include <initguid.h>
#include <setupapi.h>
// And these initguid.h.
#include <devguid.h>
#include <devpkey.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flasher/ports/port_list.h"
#include "support/text.h"

namespace edipc {
namespace {

using WideText = std::array<wchar_t, 512>;

std::string instance_id(DEVINST device) {
  WideText id{};
  CM_Get_Device_IDW(device, id.data(), id.size() - 1, 0);
  return win32::narrow(id.data());
}

/// The name that the adapter gives itself, and not its driver's.
std::string reported_name(DEVINST device) {
  WideText name{};
  DEVPROPTYPE type = 0;
  ULONG size = sizeof name - sizeof(wchar_t);
  CM_Get_DevNode_PropertyW(device, &DEVPKEY_Device_BusReportedDeviceDesc, &type,
                           reinterpret_cast<BYTE*>(name.data()), &size, 0);
  return win32::narrow(name.data());
}

std::string driver_text(HDEVINFO set, SP_DEVINFO_DATA& device, DWORD property) {
  WideText text{};
  SetupDiGetDeviceRegistryPropertyW(set, &device, property, nullptr,
                                    reinterpret_cast<BYTE*>(text.data()),
                                    sizeof text - sizeof(wchar_t), nullptr);
  return win32::narrow(text.data());
}

PortInfo describe_device(HDEVINFO set, SP_DEVINFO_DATA& device) {
  HKEY key = SetupDiOpenDevRegKey(set, &device, DICS_FLAG_GLOBAL, 0, DIREG_DEV, KEY_READ);
  if (key == INVALID_HANDLE_VALUE) return {};
  win32::RegistryValues settings = win32::registry_values(key, nullptr);
  RegCloseKey(key);
  PortInfo port{.path = settings["PortName"],
                .product = reported_name(device.DevInst),
                .maker = driver_text(set, device, SPDRP_MFG),
                .latency_milliseconds = parse_int(settings["LatencyTimer"]).value_or(0)};
  read_instance_id(instance_id(device.DevInst), port);
  // The port of an FTDI chip or of a composite device is a child of the USB device itself.
  if (DEVINST parent = 0;
      !port.usb_id.empty() && CM_Get_Parent(&parent, device.DevInst, 0) == CR_SUCCESS) {
    PortInfo whole{.product = reported_name(parent)};
    read_instance_id(instance_id(parent), whole);
    if (whole.usb_id == port.usb_id && !whole.serial.empty()) port.serial = whole.serial;
    if (whole.usb_id == port.usb_id && !whole.product.empty()) port.product = whole.product;
  }
  if (port.product.empty()) port.product = driver_text(set, device, SPDRP_DEVICEDESC);
  return port;
}

}  // namespace

std::vector<PortInfo> list_ports(const Path& /*sysfs*/) {
  // This key has every port that is there now, whatever its driver. SetupAPI says what they are.
  std::map<std::string, PortInfo> by_name;
  for (const auto& [device, name] :
       win32::registry_values(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DEVICEMAP\SERIALCOMM)"))
    by_name[name] = {name};
  HDEVINFO set = SetupDiGetClassDevsW(&GUID_DEVCLASS_PORTS, nullptr, nullptr, DIGCF_PRESENT);
  SP_DEVINFO_DATA device{};
  device.cbSize = sizeof device;
  for (DWORD index = 0; SetupDiEnumDeviceInfo(set, index, &device) != 0; ++index) {
    const PortInfo port = describe_device(set, device);
    // The class has the printer ports too.
    if (!port.path.empty() && !port.path.starts_with("LPT")) by_name[port.path] = port;
  }
  SetupDiDestroyDeviceInfoList(set);

  std::vector<PortInfo> ports;
  ports.reserve(by_name.size());
  for (const auto& [name, port] : by_name) ports.push_back(port);
  std::ranges::stable_sort(ports, {}, [](const PortInfo& port) { return port.path.size(); });
  return ports;
}

std::string name_of_com_port(int number) { return fmt::format("COM{}", number); }

}  // namespace edipc
